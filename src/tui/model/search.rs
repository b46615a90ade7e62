//! A list that typing narrows down. The help and the presets are such lists too.

use super::catalogue::Item;
use super::field::Field;
use crate::text::spelling::{ordinary_digit, to_ascii};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Scope {
    Everything,
    /// The same, under a few words on what the program is for.
    Help,
    Presets,
    Models,
    Units,
}

#[derive(Clone, Debug)]
pub struct Search {
    pub scope: Scope,
    pub query: Field,
    /// Among those that are found.
    pub index: usize,
    items: Vec<Item>,
}

/// In ASCII and lower case, so that "alpha" finds α, and "co2" finds CO₂.
fn words(text: &str) -> Vec<String> {
    let plain: String = text.chars().map(ordinary_digit).collect();
    let plain = to_ascii(&plain).to_lowercase();
    let words = plain.split(|c: char| !c.is_ascii_alphanumeric());
    words
        .filter(|word| !word.is_empty())
        .map(String::from)
        .collect()
}

/// How well one typed word fits an item. A whole word beats the start of one, and the item's own name
/// beats its words, which beat those of its group.
fn fit(typed: &str, item: &Item) -> usize {
    let within = |text: &str| {
        let fits = words(text)
            .into_iter()
            .map(|word| match word.starts_with(typed) {
                _ if word.trim_end_matches('s') == typed.trim_end_matches('s')
                    && word.len() > 3
                    || word == typed =>
                {
                    2
                }
                starts => usize::from(starts),
            });
        fits.max().unwrap_or(0)
    };
    let places = [(item.name.as_str(), 4), (&item.words, 2), (item.group, 1)];
    places
        .map(|(text, weight)| weight * within(text))
        .into_iter()
        .max()
        .unwrap_or(0)
}

impl Search {
    pub fn new(scope: Scope, items: Vec<Item>) -> Self {
        Self {
            scope,
            query: Field::new("", ""),
            index: 0,
            items,
        }
    }

    /// The items that fit as many of the typed words as any does, the best first.
    pub fn found(&self) -> Vec<&Item> {
        /// People type whole questions, and these words would fit nearly everything.
        const FILLERS: [&str; 12] = [
            "a", "an", "the", "of", "to", "for", "is", "in", "at", "how", "what", "key",
        ];
        let mut typed = words(self.query.text());
        if typed.len() > 1 {
            typed.retain(|word| !FILLERS.contains(&word.as_str()));
        }
        let score = |item: &Item| {
            let fits: Vec<usize> = typed.iter().map(|word| fit(word, item)).collect();
            // A key such as + is no word.
            let is_key = usize::from(
                item.name.split(' ').any(|key| key == self.query.text()) && typed.is_empty(),
            );
            (
                is_key + fits.iter().filter(|&&fit| fit > 0).count(),
                fits.iter().sum::<usize>(),
            )
        };
        if self.query.text().is_empty() {
            return self.items.iter().collect();
        }
        let mut scored: Vec<_> = self.items.iter().map(|item| (score(item), item)).collect();
        scored.sort_by_key(|&(score, _)| std::cmp::Reverse(score));
        let most = scored.first().map_or(0, |((count, _), _)| *count).max(1);
        let best = scored
            .into_iter()
            .take_while(|((count, _), _)| *count == most);
        best.map(|(_, item)| item).collect()
    }
}
