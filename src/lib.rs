mod base;
mod syntax;
mod language;
mod infer;
mod textbook;
mod compare;
mod ask;
