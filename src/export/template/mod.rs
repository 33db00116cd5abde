//! The export target `template=FILE` renders a user's own Tera template.
//!
//! The template is given the keys of `catalog.json`, and the `declarations` from which the built-in
//! code generators write their code. Those describe each record, union, enum and alias without
//! regard to any programming language. This target is not in the list of targets, because it takes
//! a path.

use super::{ExportContext, ExportTarget, info, model};
use crate::finding::Result;
use crate::output::Files;
use crate::source::SourcePath;
use crate::source::number::for_templates;

#[derive(Clone)]
pub(crate) struct TemplateTarget {
    /// This is the path of the template, as the user wrote it.
    pub(super) path: String,
}

impl ExportTarget for TemplateTarget {
    fn name(&self) -> &'static str {
        "template"
    }

    fn title(&self) -> &str {
        let file_name = self.path.rsplit(['/', '\\']).next().unwrap_or(&self.path);
        file_name.trim_end_matches(".tera")
    }

    fn export(&self, context: &mut ExportContext) -> Result<Files> {
        let model = model::describe_catalog(context.view.catalog.latest(), info::describe);
        let mut variables =
            tera::Context::from_serialize(&for_templates(&model)).expect("the model is a struct");
        variables.insert("declarations", &for_templates(&context.program().declarations));

        let template = context.read_file(&self.path)?;
        let content = context.theme.render_standalone(template, &variables)?;

        // `model.py.tera` writes `model.py`.
        let path = SourcePath::new(&self.path);
        let name = path.file_name().strip_suffix(".tera").unwrap_or(path.file_name());
        Ok(Files::from_pairs([(name.to_owned(), content)]))
    }
}
