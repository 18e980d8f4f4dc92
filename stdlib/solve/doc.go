// Package solve finds roots, solves and optimises systems, differentiates and integrates, on plain float64.
//
// Values arrive in SI, so 1e-3 and 1e8 stand side by side and no number is small in itself. Every
// tolerance is therefore relative, to scales that are measured on the problem. Each method has
// two parts: a search, which may use any heuristic, and a separate test of what it found. An
// answer that fails the test is an error, never a last iterate.
//
// Minimize assumes smooth functions, and then looks whether it has ended at a kink, as max, min and
// abs make. From there a bundle method goes on (kink.go), which costs far more calls.
//
// A user's function may fail. At a point that the user chose (a guess, the end of a bracket) its
// error is returned as it is; at a trial point the method steps back. A result that is not finite
// counts as a failure. Cancellation, seen in the context or in the function's error, ends the work
// and is returned. Slices passed to a function are valid only during the call and must not be
// changed, apart from those it is to fill. All methods are deterministic.
package solve
