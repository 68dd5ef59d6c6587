// Package spectrum encloses the eigenvalues and singular values of real matrices,
// tightly enough that each can be rounded correctly to any number of digits or to
// a float64. The working precision rises by itself.
//
// A nonsingular totally nonnegative matrix, given by its BD or by its entries, is
// reduced without subtraction, at a precision that does not depend on its
// condition number. Any other matrix takes a slower path: orthogonal reflections
// for singular values and symmetric matrices, and for the rest a refined float64
// basis of eigenvectors, or the roots of the characteristic polynomial.
//
// No enclosure can show that a value is exactly zero, exactly half way between two
// roundings, or repeated. For rational and surd entries, exact algebra decides
// that. For enclosed entries only the pattern of zeros or an [Algebra] can, and
// otherwise the call ends with an [*exact.LimitError].
package spectrum
