//! Finds statements that do two things at once, as `let (a, b) = (x, y);` does.

use syn::{
    Expr, ExprAssign, Local, Pat,
    visit::{self, Visit},
};

use crate::sources::SourceFile;

/// Counts the statements that build a tuple only to take it apart.
pub fn squeezed(file: &SourceFile) -> usize {
    let mut counter = SqueezeCounter(0);
    counter.visit_file(&file.parse());
    counter.0
}

struct SqueezeCounter(usize);

impl Visit<'_> for SqueezeCounter {
    fn visit_local(&mut self, local: &Local) {
        // With an `else`, the statement is one test of several values.
        if let Some(init) = &local.init
            && init.diverge.is_none()
            && matches!(local.pat, Pat::Tuple(_))
            && matches!(*init.expr, Expr::Tuple(_))
        {
            self.0 += 1;
        }
        visit::visit_local(self, local);
    }

    fn visit_expr_assign(&mut self, assignment: &ExprAssign) {
        if let (Expr::Tuple(_), Expr::Tuple(_)) = (&*assignment.left, &*assignment.right)
        {
            self.0 += 1;
        }
        visit::visit_expr_assign(self, assignment);
    }
}
