package scala

// The members that the compiler adds to an enum are written by the typer, and count as a part of this file.
