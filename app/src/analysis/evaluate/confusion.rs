//! A confusion matrix, and the scores that follow from it.

use std::fmt;

use serde::Serialize;

/// One row for each true class.
#[derive(Debug, Serialize)]
pub struct Confusion {
    /// The mean over the classes that occur in the truth.
    pub macro_f1: f64,
    classes: Vec<Class>,
}

#[derive(Debug, Serialize)]
struct Class {
    name: &'static str,
    /// How often it was called each class, in order, and last anything else.
    called: Vec<u64>,
    /// `None` if it never occurs in the truth.
    f1: Option<f64>,
}

impl Confusion {
    /// Each pair is the true class and the class called, as indices into `names`.
    pub fn new(names: &[&'static str], pairs: impl Iterator<Item = (usize, Option<usize>)>) -> Option<Self> {
        let mut counts = vec![vec![0; names.len() + 1]; names.len()];
        for (truth, called) in pairs {
            counts[truth][called.unwrap_or(names.len())] += 1;
        }
        let class = |(index, &name): (usize, &&'static str)| {
            let true_count: u64 = counts[index].iter().sum();
            let called_count: u64 = counts.iter().map(|row| row[index]).sum();
            let f1 = (true_count > 0)
                .then(|| 2.0 * counts[index][index] as f64 / (true_count + called_count) as f64);
            Class { name, called: counts[index].clone(), f1 }
        };
        let classes: Vec<Class> = names.iter().enumerate().map(class).collect();
        let scores: Vec<f64> = classes.iter().filter_map(|class| class.f1).collect();
        (!scores.is_empty())
            .then(|| Self { macro_f1: scores.iter().sum::<f64>() / scores.len() as f64, classes })
    }
}

impl fmt::Display for Confusion {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{:<14}", "true \\ called")?;
        for name in self.classes.iter().map(|class| class.name).chain(["else", "F1"]) {
            write!(f, "{name:>10}")?;
        }
        for (class, f1) in self.classes.iter().filter_map(|class| Some((class, class.f1?))) {
            write!(f, "\n{:<14}", class.name)?;
            class.called.iter().try_for_each(|count| write!(f, "{count:>10}"))?;
            write!(f, "{f1:>10.3}")?;
        }
        writeln!(f, "\nmacro F1 {:.3}", self.macro_f1)
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn scores_match_a_sum_by_hand() {
        let pairs = [(0, Some(0)), (0, Some(0)), (0, Some(1)), (0, None), (1, Some(1))];
        let confusion = Confusion::new(&["a", "b", "absent"], pairs.into_iter()).unwrap();
        assert_eq!(confusion.classes[0].called, [2, 1, 0, 1]);
        let scores: Vec<_> = confusion.classes.iter().map(|class| class.f1).collect();
        assert_eq!(scores, [Some(4.0 / 6.0), Some(2.0 / 3.0), None]);
        assert_eq!(confusion.macro_f1, 2.0 / 3.0);
    }
}
