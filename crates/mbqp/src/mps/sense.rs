//! Whether the file minimises or maximises: by OBJSENSE, or else by a comment.

/// What the file says. `true` is to maximise.
#[derive(Default)]
pub(super) struct Sense {
    declared: Option<bool>,
    /// What a comment says, and its line.
    commented: Option<(bool, usize)>,
}

/// The words that may come before the sense in a comment that states it.
const KEY_WORDS: [&str; 10] = [
    "SENSE",
    "OBJSENSE",
    "OBJ",
    "OBJECTIVE",
    "OPTIMIZATION",
    "OPTIMISATION",
    "DIRECTION",
    "PROBLEM",
    "THE",
    "IS",
];

fn maximizes(word: &str) -> Option<bool> {
    match word.trim().to_ascii_uppercase().as_str() {
        "MAX" | "MAXIMIZE" | "MAXIMISE" | "MAXIMIZATION" | "MAXIMISATION" => Some(true),
        "MIN" | "MINIMIZE" | "MINIMISE" | "MINIMIZATION" | "MINIMISATION" => Some(false),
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
        let comment = comment.to_ascii_uppercase();
        let words = comment.split(|c: char| !c.is_alphanumeric()).filter(|word| !word.is_empty());
        let words: Vec<&str> = words.collect();
        let Some((last, key)) = words.split_last() else { return };
        // Alone, MAX or MIN may well be a label.
        let is_verb_alone = key.is_empty() && last.len() > "MAX".len();
        let is_key = !key.is_empty() && key.iter().all(|word| KEY_WORDS.contains(word));
        if let Some(sense) = maximizes(last).filter(|_| is_key || is_verb_alone) {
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
