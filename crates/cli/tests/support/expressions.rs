//! Seeded, well-typed Scala expressions that stress arithmetic and collections.

const BIG: [&str; 9] = ["0", "1", "-1", "2", "-2", "7", "-7", "\"4294967297\"", "\"-9223372036854775809\""];
const INTS: [&str; 11] = ["0", "1", "-1", "2", "-2", "7", "-7", "31", "33", "2147483647", "-2147483648"];

/// For each type, the ways to build it. A capital letter after `$` stands for an expression of that type.
const FORMS: [(char, &str, &[&str]); 7] = [
    (
        'N',
        "BigInt",
        &[
            "($N + $N)",
            "($N - $N)",
            "($N * $N)",
            "($N / $N)",
            "($N % $N)",
            "($N mod ($N.abs + 1))",
            "(-$N)",
            "$M($N)",
            "$M.getOrElse($N, $N)",
            "$G($N)",
            "(if ($B) $N else $N)",
        ],
    ),
    (
        'I',
        "Int",
        &[
            "($I + $I)",
            "($I - $I)",
            "($I * $I)",
            "($I / $I)",
            "($I % $I)",
            "(-$I)",
            "(~$I)",
            "($I & $I)",
            "($I | $I)",
            "($I ^ $I)",
            "($I << $I)",
            "($I >> $I)",
            "($I >>> $I)",
            "($I.toByte + $I)",
            "$I.toChar.toInt",
        ],
    ),
    (
        'B',
        "Boolean",
        &[
            "($N < $N)",
            "($I <= $I)",
            "($N == $N)",
            "($S == $S)",
            "($M == $M)",
            "($G == $G)",
            "$S.contains($N)",
            "$S.subsetOf($S)",
            "$M.contains($N)",
            "($B && $B)",
            "($B || $B)",
            "($B ==> $B)",
            "(BigInt($I) > $N)",
        ],
    ),
    ('S', "Set[BigInt]", &["($S ++ $S)", "($S -- $S)", "($S & $S)", "($S + $N)", "($S - $N)", "Set($N, $N)"]),
    ('M', "Map[BigInt, BigInt]", &["$M.updated($N, $N)", "($M ++ $M)", "Map($N -> $N, $N -> $N)"]),
    ('G', "Bag[BigInt]", &["($G + $N)", "($G ++ $G)", "($G -- $G)", "($G & $G)"]),
    ('L', "List[BigInt]", &["($N :: $L)", "($L ++ $L)", "$L.reverse", "$L.tail", "$L.map(x => x - $N)"]),
];

const PARAMS: &str = "a: BigInt, b: BigInt, i: Int, j: Int";

/// An expression over four numbers, with values for them.
pub struct Sample {
    pub ty: &'static str,
    pub body: String,
    pub args: [String; 4],
}

impl Sample {
    pub fn new(seed: u64) -> Self {
        let mut random = fastrand::Rng::with_seed(seed);
        let (letter, ty, _) = FORMS[[0, 0, 1, 1, 1, 2, 2, 3, 4, 5, 6][random.usize(..11)]];

        let mut pick = |values: &[&str]| values[random.usize(..values.len())].to_string();
        let args =
            [format!("BigInt({})", pick(&BIG)), format!("BigInt({})", pick(&BIG)), pick(&INTS), pick(&INTS)];
        Self { ty, body: expression(letter, 1 + seed % 3, &mut random), args }
    }

    /// `def name(..) = { require(the values); body } ensuring (claim)`.
    pub fn definition(&self, name: &str, claim: &str) -> String {
        let [a, b, i, j] = &self.args;
        format!(
            "def {name}({PARAMS}): {0} = {{\n require(a == {a} && b == {b} && i == {i} && j == {j})\n {1}\n}} ensuring ((r: {0}) => {claim})\n",
            self.ty, self.body
        )
    }

    pub fn call(&self, name: &str) -> String {
        format!("{name}({})", self.args.join(", "))
    }
}

fn expression(letter: char, depth: u64, random: &mut fastrand::Rng) -> String {
    let leaves: &[&str] = match letter {
        'N' => &["a", "b", "BigInt(2)", "BigInt(-3)"],
        'I' => &["i", "j"],
        'B' => &["(a < b)", "(i < j)"],
        'S' => &["Set(a)", "Set(b, BigInt(2))", "Set[BigInt]()"],
        'M' => &["Map(a -> b)", "Map(b -> a, BigInt(2) -> b)"],
        'G' => &["(Bag.empty[BigInt] + a)", "(Bag.empty[BigInt] + b + a)"],
        _ => &["List(a, b)", "Nil[BigInt]()"],
    };
    let forms = if depth == 0 { leaves } else { FORMS.iter().find(|form| form.0 == letter).unwrap().2 };

    let mut pieces = forms[random.usize(..forms.len())].split('$');
    let start = pieces.next().unwrap().to_string();
    pieces.fold(start, |text, piece| {
        text + &expression(
            piece.chars().next().unwrap(),
            random.u64(..depth).max(random.u64(..depth)),
            random,
        ) + &piece[1..]
    })
}
