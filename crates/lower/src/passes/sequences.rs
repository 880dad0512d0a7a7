//! From here on, every sequence is a `List`.

use margay_ir::{Expr, Op, Type};
use margay_typer::Sequence;

use crate::Lowered;
use crate::code::Pending;

impl Lowered {
    pub(crate) fn hold_sequences_as_lists(&mut self, pending: &Pending) {
        let Some(list) = self.symbols.sequence_class(Sequence::List) else { return };

        if pending.has_other_sequences {
            self.map.with_sequences = Some(self.program.clone());
        }

        let symbols = &self.symbols;
        let is_converted =
            |code: &Expr| matches!(code.as_op(), Some((Op::Convert, _))) && code.ty().class().is_some();
        let as_list = |ty: &Type| symbols.with_lists_only(ty);

        for function in &mut self.program.functions {
            if pending.has_other_sequences {
                let results = function.post.iter_mut().map(|post| &mut post.result);

                function.params.iter_mut().chain(results).for_each(|var| var.ty = as_list(&var.ty));
                function.result = as_list(&function.result);
                function.map_code(|code| code.map_types(&as_list));
            }

            if function.code().any(|code| code.exists(is_converted)) {
                let unconverted =
                    |inner: Expr| if is_converted(&inner) { inner.children()[0].clone() } else { inner };

                function.map_code(|code| code.transform(&mut { unconverted }));
            }
        }

        for (id, class) in symbols.class_ids().zip(&mut self.program.classes) {
            if symbols[id].sequence.is_some() {
                class.parent = None;
                class.constructors.retain(|_| id == list);
            } else if pending.has_other_sequences {
                class.fields.iter_mut().for_each(|field| field.ty = as_list(&field.ty));
            }
        }
    }
}
