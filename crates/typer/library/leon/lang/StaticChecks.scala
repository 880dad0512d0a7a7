package leon.lang

/** Importing this changes nothing: Scala's own `require`, `assert` and `ensuring` stay in force. */
object StaticChecks
