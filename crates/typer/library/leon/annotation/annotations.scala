package leon.annotation

import scala.annotation.StaticAnnotation

/** Trust this definition: its contract and termination are assumed, not proved. */
final class library extends StaticAnnotation

/** Leave this definition out altogether. Only scalac sees it. */
final class ignore extends StaticAnnotation

/** Only the contract of this function is known. Its body may be any Scala. */
final class extern extends StaticAnnotation

/** Prove the contract by induction on a parameter. */
final class induct extends StaticAnnotation

/** Prove the contract by induction along the recursion of a function that it calls. */
final class traceInduct extends StaticAnnotation

/** Accepted for compatibility: every supported function is pure. */
final class pure extends StaticAnnotation

/** This function serves specifications. Synthesized code does not call it. */
final class ghost extends StaticAnnotation

/** Proofs know calls to this function by its contract alone. */
final class opaque extends StaticAnnotation

/** This method holds for every subclass. */
final class law extends StaticAnnotation

/** This method is an invariant of its class. */
final class invariant extends StaticAnnotation

/** Overflow is meant here, and is no failure even with `--strict-arithmetic`. */
final class wrapping extends StaticAnnotation

/** Margay has this definition of its library built in, under that name. */
final class intrinsic(name: String) extends StaticAnnotation

/** Synthesize this function with tail calls only. Unlike `@tailrec`, scalac accepts it beside `ensuring`. */
final class tailCalls extends StaticAnnotation

/** Margay reads this definition only if the program mentions its name. */
final class onDemand extends StaticAnnotation
