//! Whether the file minimises or maximises: by OBJSENSE, or else by a comment.

/// What the file says. `true` is to maximise.
#[derive(Default)]
pub(super) struct Sense {
    declared: Option<bool>,
    /// What a comment says, and its line.
    commented: Option<(bool, usize)>,
}

fn maximizes(word: &str) -> Option<bool> {
    match word.trim().to_ascii_uppercase().as_str() {
        "MAX" | "MAXIMIZE" | "MAXIMISE" => Some(true),
        "MIN" | "MINIMIZE" | "MINIMISE" => Some(false),
        _ => None,
    }
}

impl Sense {
    pub(super) fn declare(&mut self, word: &str) -> Result<(), String> {
        let sense =
            maximizes(word).ok_or_else(|| format!("OBJSENSE is `{word}`; expected MIN or MAX"))?;
        if self.declared.replace(sense) == Some(!sense) {
            return Err(format!("OBJSENSE is `{word}`, and the opposite above; keep one"));
        }
        Ok(())
    }

    /// Notes a comment such as PuLP's `*SENSE:Maximize`, given without its first character.
    pub(super) fn read_comment(&mut self, comment: &str, line: usize) {
        let is_key =
            |key: &str| ["SENSE", "OBJSENSE"].iter().any(|own| key.eq_ignore_ascii_case(own));
        if let Some((key, word)) = comment.trim().split_once([':', ' ', '\t'])
            && is_key(key)
            && let Some(sense) = maximizes(word.trim_start_matches([':', ' ']))
        {
            self.commented.get_or_insert((sense, line));
        }
    }

    /// Whether to maximise. Most programs skip the comment, so one that matters earns a warning.
    pub(super) fn settle(&self, warnings: &mut Vec<String>) -> bool {
        match (self.declared, self.commented) {
            (None, Some((true, line))) => {
                warnings.push(format!(
                    "line {line}: the objective is maximised, as this comment on the sense says; \
                     other programs may minimise it, so add an OBJSENSE section with MAX or MIN"
                ));
                true
            }
            (Some(declared), Some((commented, line))) if declared != commented => {
                warnings.push(format!(
                    "line {line}: this comment on the sense is ignored, since OBJSENSE says the opposite"
                ));
                declared
            }
            (declared, _) => declared.unwrap_or(false),
        }
    }
}
