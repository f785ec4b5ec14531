//! JavaScript on QuickJS.
