// The inductance of a perfectly conducting ring, from the field in the air alone:
// h = grad phi + I c, where c is a thick cut and I is the current round the ring.

Group {
  Air = Region[1];
  Ground = Region[3];
  Cut = Region[4]; // the first free tag, which Gmsh and hss both give to the first new group
}

Function {
  mu0 = 4e-7 * Pi;
  amperes = 1;
}

Constraint {
  { Name Potential; Case { { Region Ground; Value 0; } } }
  { Name Current; Case { { Region Cut; Value amperes; } } }
}

FunctionSpace {
  { Name Field; Type Form1;
    BasisFunction {
      { Name gradient; NameOfCoef phi; Function BF_GradNode; Support Air; Entity NodesOf[All]; }
      { Name cut; NameOfCoef i; Function BF_GroupOfEdges; Support Air; Entity GroupsOfEdgesOf[Cut]; }
    }
    Constraint {
      { NameOfCoef phi; EntityType NodesOf; NameOfConstraint Potential; }
      { NameOfCoef i; EntityType GroupsOfEdgesOf; NameOfConstraint Current; }
    }
  }
}

Jacobian { { Name Volume; Case { { Region All; Jacobian Vol; } } } }

// The field is constant in each cell.
Integration { { Name Centre; Case { { Type Gauss; Case { { GeoElement Tetrahedron; NumberOfPoints 1; } } } } } }

Formulation {
  { Name Magnetostatics; Type FemEquation;
    Quantity { { Name h; Type Local; NameOfSpace Field; } }
    Equation { Integral { [ Dof{h}, {h} ]; In Air; Jacobian Volume; Integration Centre; } }
  }
}

Resolution {
  { Name Ring;
    System { { Name S; NameOfFormulation Magnetostatics; } }
    Operation { Generate[S]; Solve[S]; PostOperation[Inductance]; }
  }
}

PostProcessing {
  { Name Results; NameOfFormulation Magnetostatics;
    Quantity {
      { Name L;
        Value { Integral { [ mu0 * SquNorm[{h}] / amperes^2 ]; In Air; Jacobian Volume; Integration Centre; } }
      }
    }
  }
}

PostOperation {
  { Name Inductance; NameOfPostProcessing Results;
    Operation { Print[ L[Air], OnGlobal, Format Table, File "inductance.txt" ]; }
  }
}
