//! LL(1) grammar theory.
