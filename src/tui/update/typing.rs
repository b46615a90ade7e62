//! What a key does to the text of a field.

use crossterm::event::KeyCode;
use tui_input::InputRequest;

use crate::tui::key::{Key, Modifiers};
use crate::tui::model::field::{Field, Origin};

pub fn press(field: &mut Field, key: Key) {
    match (key.typed(), editing(key)) {
        _ if key.code == KeyCode::Delete && field.is_selected => field.replace("", Origin::Typed),
        (Some(c), _) => field.insert(c.encode_utf8(&mut [0; 4])),
        (_, Some(request)) => field.edit(request),
        _ => {}
    }
}

/// The keys that edit a line in the shell do the same in a field.
fn editing(key: Key) -> Option<InputRequest> {
    let by_words = key.held.alt || key.held.control;
    Some(match (key.code, key.held) {
        (KeyCode::Left, _) if by_words => InputRequest::GoToPrevWord,
        (KeyCode::Right, _) if by_words => InputRequest::GoToNextWord,
        (KeyCode::Backspace, _) if by_words => InputRequest::DeletePrevWord,
        (KeyCode::Delete, _) if by_words => InputRequest::DeleteNextWord,
        (KeyCode::Left, _) => InputRequest::GoToPrevChar,
        (KeyCode::Right, _) => InputRequest::GoToNextChar,
        (KeyCode::Backspace, _) => InputRequest::DeletePrevChar,
        (KeyCode::Delete, _) => InputRequest::DeleteNextChar,
        (KeyCode::Home, _) | (KeyCode::Char('a'), Modifiers::CONTROL) => InputRequest::GoToStart,
        (KeyCode::End, _) | (KeyCode::Char('e'), Modifiers::CONTROL) => InputRequest::GoToEnd,
        (KeyCode::Char('u'), Modifiers::CONTROL) => InputRequest::DeleteLine,
        (KeyCode::Char('w'), Modifiers::CONTROL) => InputRequest::DeletePrevWord,
        (KeyCode::Char('b'), Modifiers::ALT) => InputRequest::GoToPrevWord,
        (KeyCode::Char('f'), Modifiers::ALT) => InputRequest::GoToNextWord,
        (KeyCode::Char('d'), Modifiers::ALT) => InputRequest::DeleteNextWord,
        _ => return None,
    })
}
