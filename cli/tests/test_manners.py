"""Exit codes, pipes, terminals, and what a failure leaves behind."""

import os
import pty
import resource
import select
import signal
import subprocess
from itertools import count

import meshio
from harness import HSS, CommandTest, Model, read_back, square, two_bars


class Manners(CommandTest):
    def test_exit_codes_tell_the_causes_apart(self) -> None:
        self.fails(2, "Usage")
        self.fails(2, "none, local, exact", "cuts", self.bars, "--shrink", "best")
        self.fails(2, ".msh or .vtu", "cuts", self.bars, "-o", "out.stl")
        self.fails(2, "need -o FILE.msh", "cuts", self.bars, "--tags", 5, "-o", "out.vtu")
        self.fails(2, "5 twice", "cuts", self.bars, "--tags", "5,5", "-o", "out.msh")
        self.fails(2, "for cuts alone", "cuts", self.bars, "--unpaired", "-k", "loops")
        self.fails(2, "at most 0.25", "info", self.bars, "--tolerance", "nan")
        self.fails(1, "absent.msh: cannot read", "info", "absent.msh")
        (self.folder / "short.msh").write_bytes(self.bars.read_bytes()[:-99])
        self.fails(1, "truncated", "info", "short.msh", "--json")
        self.fails(3, "there is no folder", "cuts", self.bars, "-o", "absent/out.msh")

    def test_messages_name_the_files_tags_only(self) -> None:
        model = two_bars()
        model.add(5, [(0, 0, 0), (1, 0, 0)])
        model.add(23, [(0, 0, 1), (1, 0, 1), (1, 1, 1), (0, 1, 1)])
        path = model.save(self.folder / "more.msh")
        stderr = self.hss("surface", path, "-c", 5, code=1).stderr
        self.assertRegex(stderr, r"^error: curve 5: the chain is not a cycle.* at node 9000\n$")
        stderr = self.hss("info", path, "--relative", 23, "-r", "lump", code=1).stderr
        self.assertRegex(stderr, r"--relative: physical surface 23 has no face in the domain")

    def test_a_failed_write_harms_nothing(self) -> None:
        def limit_file_size() -> None:
            signal.signal(signal.SIGXFSZ, signal.SIG_IGN)
            resource.setrlimit(resource.RLIMIT_FSIZE, (4000, 4000))

        for name in ("old.vtu", "old.msh"):
            (self.folder / name).write_text("precious")
        before = {path: path.read_bytes() for path in self.folder.iterdir()}
        command = [HSS, "cuts", "bars.msh", "-r", "air", "-o", "old.vtu", "-o", "old.msh"]
        done = subprocess.run(command, cwd=self.folder, preexec_fn=limit_file_size, capture_output=True)
        self.assertEqual(done.returncode, 3)
        self.assertIn(b"cannot write old.msh", done.stderr)
        self.assertEqual({path: path.read_bytes() for path in self.folder.iterdir()}, before)

    def test_lack_of_memory_is_told_and_leaves_nothing(self) -> None:
        model = Model().voxels((9, 9, 9), lambda x, y, _: 1 + ((x, y) == (3, 3)))
        model.curve(11, square(1, 1, 1))
        mesh = str(model.save(self.bars))
        files = ["-o", "out.vtu", "-o", "out.msh", "--msh-version", "4.1", "--json", "--terms"]

        def run(arguments: list[str], kilobytes: int) -> subprocess.CompletedProcess[str]:
            command = ["sh", "-c", f'ulimit -v {kilobytes}; exec "$@"', "sh", HSS, *arguments]
            return subprocess.run(command, cwd=self.folder, capture_output=True, text=True)

        # With less than this the system cannot load the program.
        least = next(limit for limit in count(1000, 32) if run(["--version"], limit).returncode in (0, 3)) + 32
        for arguments in (
            ["info", mesh],
            ["cuts", mesh, "-r", "1", "-c", "2", *files],
            ["surface", mesh, "-c", "11", *files],
            ["source", mesh, "--coil", "2=1", *files],
        ):
            limit = least
            while (done := run(arguments, limit)).returncode:
                self.assertEqual((done.returncode, done.stdout), (3, ""), f"{limit} kB: {done.stderr}")
                self.assertIn("error: out of memory", done.stderr)
                self.assertEqual(list(self.folder.iterdir()), [self.bars])
                limit += 32
            self.assertGreater(limit, least)
            for path in self.folder.glob("out.*"):
                path.unlink()

    def test_a_signal_leaves_nothing(self) -> None:
        # The system sends this signal in the middle of the second file.
        command = [HSS, "cuts", "bars.msh", "-r", "air", "-o", "out.vtu", "-o", "out.msh"]
        script = 'ulimit -c 0; ulimit -f 8; exec "$@"'
        done = subprocess.run(["sh", "-c", script, "sh", *command], cwd=self.folder, capture_output=True)
        self.assertEqual(done.returncode, -signal.SIGXFSZ)
        self.assertEqual(list(self.folder.iterdir()), [self.bars])

    def test_links_and_permissions_stay(self) -> None:
        self.bars.chmod(0o640)
        (self.folder / "link.msh").symlink_to(self.bars)
        self.hss("cuts", self.bars, "-r", "air", "-o", "link.msh")
        self.assertTrue((self.folder / "link.msh").is_symlink())
        self.assertIn(b"cut 1", self.bars.read_bytes())
        self.assertEqual(self.bars.stat().st_mode & 0o777, 0o640)

    def test_a_closed_pipe_ends_it_quietly(self) -> None:
        reader, writer = os.pipe()
        os.close(reader)
        for arguments in (["info", str(self.bars)], ["--help"]):
            done = subprocess.run([HSS, *arguments], stdout=writer, stderr=subprocess.PIPE)
            self.assertEqual((done.returncode, done.stderr), (0, b""))
        os.close(writer)

    def test_only_a_terminal_gets_progress(self) -> None:
        self.assertEqual(self.hss("cuts", self.bars, "-r", "air").stderr, "")
        screen, terminal = pty.openpty()
        with subprocess.Popen(
            [HSS, "info", "/dev/stdin"],
            stdin=subprocess.PIPE,
            stdout=subprocess.PIPE,
            stderr=terminal,
            env=os.environ | {"TERM": "xterm"},
        ) as process:
            # The command waits for its input, so the line must come.
            shown = b""
            while b"reading" not in shown and select.select([screen], [], [], 60)[0]:
                shown += os.read(screen, 1000)
            stdout, _ = process.communicate(self.bars.read_bytes())
        os.close(screen)
        os.close(terminal)
        self.assertIn(b"reading", shown)
        self.assertTrue(stdout.startswith(b"Mesh: "))

    def test_names_stay_plain_text(self) -> None:
        name = "<b a='1'>&amp; \"é\" \\ ]]>\x1b[2J"
        model = two_bars()
        model.names[3, 2] = name
        cuts = ("cuts", model.save(self.bars), "-r", 1, "-c", 2, "-o", "out.vtu")
        self.assertEqual(self.json(*cuts)["results"][0]["conductor"]["name"], name)
        expected = f"cut 1 ({name})".replace("\x1b", "\ufffd")
        self.assertIn(expected, meshio.read(self.folder / "out.vtu").field_data)
        self.assertNotIn("\x1b", self.hss(*cuts).stdout + self.hss("info", self.bars).stdout)
        model.names[3, 2] = "é" * 60
        model.save(self.bars)
        self.hss(*cuts, "-o", "out.msh")
        self.assertTrue(read_back(self.folder / "out.msh").names[2, 23].startswith("cut 1 (ééé"))
