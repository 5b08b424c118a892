pub mod cache_key;
pub mod no_solution;
pub mod runs;
pub mod source_code;
pub mod spelling;
pub mod words;
