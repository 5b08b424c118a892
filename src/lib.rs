mod base;
mod syntax;
