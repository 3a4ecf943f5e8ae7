//! Writes tetrahedra in the encodings that Gmsh cannot write on this kind of computer.

pub struct Model {
    pub nodes: Vec<(u64, [f64; 3])>,
    pub cells: Vec<Cell>,
}

pub struct Cell {
    pub tag: u64,
    pub nodes: [u64; 4],
    pub groups: Vec<i32>,
}

#[derive(Clone, Copy, Debug)]
pub struct Form {
    pub msh4: bool,
    pub binary: bool,
    pub big_endian: bool,
    /// The bytes of a tag.
    pub width: usize,
}

struct Writer {
    form: Form,
    bytes: Vec<u8>,
}

impl Writer {
    fn text(&mut self, text: impl AsRef<str>) -> &mut Self {
        self.bytes.extend(text.as_ref().bytes());
        self
    }

    fn number(&mut self, text: String, little_endian: &[u8]) {
        match self.form {
            Form { binary: false, .. } => self.bytes.extend(text.bytes().chain(*b" ")),
            Form { big_endian: true, .. } => self.bytes.extend(little_endian.iter().rev()),
            _ => self.bytes.extend(little_endian),
        }
    }

    fn ints(&mut self, numbers: &[i32]) -> &mut Self {
        numbers.iter().for_each(|x| self.number(x.to_string(), &x.to_le_bytes()));
        self
    }

    fn sizes(&mut self, numbers: &[u64]) -> &mut Self {
        numbers.iter().for_each(|x| self.number(x.to_string(), &x.to_le_bytes()[..self.form.width]));
        self
    }

    fn reals(&mut self, numbers: &[f64]) -> &mut Self {
        numbers.iter().for_each(|x| self.number(format!("{x:e}"), &x.to_le_bytes()));
        self
    }

    fn end(&mut self) -> &mut Self {
        self.text(if self.form.binary { "" } else { "\n" })
    }

    /// Lists a cell again for each further group, with turned corners and another tag: at once or at the end.
    fn msh2(&mut self, model: &Model) {
        self.text(format!("$Nodes\n{}\n", model.nodes.len()));
        for (tag, point) in &model.nodes {
            self.sizes(&[*tag]).reals(point).end();
        }
        let mut listed = Vec::new();
        let mut late = Vec::new();
        for cell in &model.cells {
            listed.push((cell.tag, cell.nodes, cell.groups.first().copied().unwrap_or(0)));
            let [a, b, c, d] = cell.nodes;
            for (k, &group) in cell.groups.iter().enumerate().skip(1) {
                let list = if cell.tag >> k & 1 == 0 { &mut listed } else { &mut late };
                list.push((cell.tag ^ 1, [b, c, a, d], group));
            }
        }
        listed.append(&mut late);
        self.text(format!("\n$EndNodes\n$Elements\n{}\n", listed.len()));
        for block in listed.chunks(5) {
            if self.form.binary {
                self.ints(&[4, block.len() as i32, 2]);
            }
            for (tag, nodes, group) in block {
                let head: &[i32] = if self.form.binary { &[] } else { &[4, 2] };
                self.sizes(&[*tag]).ints(head).ints(&[*group, 1]).sizes(nodes).end();
            }
        }
    }

    /// Gives each cell an entity of its own.
    fn msh4(&mut self, model: &Model) {
        let nodes = model.nodes.len() as u64;
        let cells = model.cells.len() as u64;
        self.text("$Entities\n").sizes(&[0, 0, 0, cells]).end();
        for (cell, entity) in model.cells.iter().zip(1..) {
            self.ints(&[entity]).reals(&[0.0; 6]).sizes(&[cell.groups.len() as u64]).ints(&cell.groups);
            self.sizes(&[0]).end();
        }
        self.text("\n$EndEntities\n$Nodes\n").sizes(&[1, nodes, 0, 0]).end().ints(&[3, 1, 1]).sizes(&[nodes]).end();
        for (tag, _) in &model.nodes {
            self.sizes(&[*tag]).end();
        }
        for (_, point) in &model.nodes {
            self.reals(point).reals(&[7.0; 3]).end();
        }
        self.text("\n$EndNodes\n$Elements\n").sizes(&[cells, cells, 0, 0]).end();
        for (cell, entity) in model.cells.iter().zip(1..) {
            self.ints(&[3, entity, 4]).sizes(&[1]).end().sizes(&[cell.tag]).sizes(&cell.nodes).end();
        }
    }
}

pub fn write(model: &Model, form: Form) -> Vec<u8> {
    let mut writer = Writer { form, bytes: Vec::new() };
    let (version, size) = if form.msh4 { ("4.1", form.width) } else { ("2.2", 8) };
    writer.text(format!("$MeshFormat\n{version} {} {size}\n", u8::from(form.binary)));
    if form.binary {
        writer.ints(&[1]).text("\n");
    }
    writer.text("$EndMeshFormat\n");
    if form.msh4 {
        writer.msh4(model)
    } else {
        writer.msh2(model)
    }
    writer.text("\n$EndElements\n");
    writer.bytes
}
