mod base;
mod syntax;
mod language;
mod infer;
