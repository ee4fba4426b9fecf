//! From `.game` text to a spanned syntax tree. Nothing here knows of games.
