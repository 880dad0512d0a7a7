//! Tokens, and the classes of them that the grammar speaks of.

#[derive(Clone, Copy, Debug)]
pub(crate) struct Token {
    pub kind: Kind,
    pub start: u32,
    pub end: u32,
    /// What separates it from the token before.
    pub gap: Gap,
    /// The offset of the line that it starts on.
    pub line: u32,
    /// How many spaces and tabs that line starts with.
    pub indentation: u32,
    /// For an opening bracket or the start of an interpolation, the index of the token that closes it.
    pub closer: u32,
}

impl Token {
    pub fn starts_line(&self) -> bool {
        self.gap != Gap::SameLine
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Gap {
    SameLine,
    LineBreak,
    BlankLine,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Kind {
    /// A word or an operator.
    Name,
    Backquoted,

    Number,
    Character,
    String,
    /// `'name`.
    Symbol,
    Xml,
    /// The `s` of `s"a${b}c"`. Texts and arguments follow in turn, and then the closing quote.
    InterpolationStart,
    InterpolationText,
    InterpolationEnd,

    OpenParen,
    CloseParen,
    OpenBracket,
    CloseBracket,
    OpenBrace,
    CloseBrace,

    Arrow,
    At,
    Colon,
    Comma,
    ContextArrow,
    Dot,
    Equals,
    Hash,
    LeftArrow,
    /// The `'` of `'{` or `'[`.
    Quote,
    Semicolon,
    Subtype,
    Supertype,
    TypeLambdaArrow,
    Underscore,
    ViewBound,

    Abstract,
    Case,
    /// The `case` of `case class` or `case object`.
    CaseModifier,
    Catch,
    Class,
    Def,
    Do,
    Else,
    Enum,
    Export,
    Extends,
    False,
    Final,
    Finally,
    For,
    ForSome,
    Given,
    If,
    Implicit,
    Import,
    Lazy,
    Macro,
    Match,
    New,
    Null,
    Object,
    Override,
    Package,
    Private,
    Protected,
    Return,
    Sealed,
    Super,
    Then,
    This,
    Throw,
    Trait,
    True,
    Try,
    Type,
    Val,
    Var,
    While,
    With,
    Yield,

    /// Text that is no token, or the place of a missing bracket.
    Invalid,
    EndOfFile,

    // The rest come from the layout, and not from the lexer.
    Newline,
    /// A line break with a blank line.
    Newlines,
    Indent,
    Outdent,
    /// The `end` of an end marker.
    End,
    /// A colon that an indented block follows.
    BlockColon,
    /// A token after which a deeper line opens no block, although it would elsewhere.
    Joining,
}

impl Kind {
    /// The keyword that is spelt so in any version, or else `Name`.
    pub fn of_word(word: &str) -> Kind {
        use Kind::*;

        match word {
            "=>" | "⇒" => Arrow,
            "@" => At,
            ":" => Colon,
            "?=>" => ContextArrow,
            "=" => Equals,
            "#" => Hash,
            "<-" | "←" => LeftArrow,
            "<:" => Subtype,
            ">:" => Supertype,
            "=>>" => TypeLambdaArrow,
            "_" => Underscore,
            "<%" => ViewBound,
            "abstract" => Abstract,
            "case" => Case,
            "catch" => Catch,
            "class" => Class,
            "def" => Def,
            "do" => Do,
            "else" => Else,
            "enum" => Enum,
            "export" => Export,
            "extends" => Extends,
            "false" => False,
            "final" => Final,
            "finally" => Finally,
            "for" => For,
            "forSome" => ForSome,
            "given" => Given,
            "if" => If,
            "implicit" => Implicit,
            "import" => Import,
            "lazy" => Lazy,
            "macro" => Macro,
            "match" => Match,
            "new" => New,
            "null" => Null,
            "object" => Object,
            "override" => Override,
            "package" => Package,
            "private" => Private,
            "protected" => Protected,
            "return" => Return,
            "sealed" => Sealed,
            "super" => Super,
            "then" => Then,
            "this" => This,
            "throw" => Throw,
            "trait" => Trait,
            "true" => True,
            "try" => Try,
            "type" => Type,
            "val" => Val,
            "var" => Var,
            "while" => While,
            "with" => With,
            "yield" => Yield,
            _ => Name,
        }
    }

    pub fn is_name_in_scala_2(self) -> bool {
        use Kind::*;
        matches!(self, Enum | Export | Given | Then | ContextArrow | TypeLambdaArrow)
    }

    pub fn is_name(self) -> bool {
        matches!(self, Kind::Name | Kind::Backquoted)
    }

    pub fn is_literal(self) -> bool {
        use Kind::*;
        matches!(self, Number | Character | String | Symbol | True | False | Null)
    }

    pub fn is_arrow(self) -> bool {
        matches!(self, Kind::Arrow | Kind::ContextArrow)
    }

    pub fn is_newline(self) -> bool {
        matches!(self, Kind::Newline | Kind::Newlines)
    }

    pub fn is_separator(self) -> bool {
        self.is_newline() || self == Kind::Semicolon
    }

    /// Whether it stands between two tokens of the text.
    pub fn is_inferred(self) -> bool {
        self.is_newline() || matches!(self, Kind::Indent | Kind::Outdent)
    }

    pub fn is_opener(self) -> bool {
        matches!(self, Kind::OpenParen | Kind::OpenBracket | Kind::OpenBrace)
    }

    pub fn is_closer(self) -> bool {
        matches!(self, Kind::CloseParen | Kind::CloseBracket | Kind::CloseBrace)
    }

    pub fn is_modifier(self) -> bool {
        use Kind::*;
        matches!(
            self,
            Abstract | CaseModifier | Final | Implicit | Lazy | Override | Private | Protected | Sealed
        )
    }

    pub fn is_definition_keyword(self) -> bool {
        use Kind::*;
        matches!(self, Class | Def | Enum | Given | Object | Trait | Type | Val | Var)
    }

    /// Whether it is found only at the start of a statement that is no expression.
    pub fn starts_definition(self) -> bool {
        self.is_modifier()
            || self.is_definition_keyword()
            || matches!(self, Kind::Import | Kind::Export | Kind::Package)
    }

    pub fn starts_operand(self) -> bool {
        use Kind::*;
        self.is_name()
            || self.is_literal()
            || matches!(
                self,
                InterpolationStart
                    | Xml
                    | Underscore
                    | This
                    | Super
                    | New
                    | Quote
                    | OpenParen
                    | OpenBrace
                    | Indent
            )
    }

    pub fn starts_expression(self) -> bool {
        use Kind::*;
        self.starts_operand() || matches!(self, If | While | For | Try | Throw | Return | OpenBracket)
    }

    pub fn starts_type(self) -> bool {
        use Kind::*;
        self.is_name()
            || self.is_literal()
            || matches!(self, This | Super | Underscore | OpenParen | OpenBrace)
    }

    pub fn can_end_statement(self) -> bool {
        use Kind::*;
        self.is_name()
            || self.is_literal()
            || self.is_closer()
            || matches!(
                self,
                InterpolationEnd
                    | Xml
                    | Underscore
                    | This
                    | Super
                    | Return
                    | Type
                    | Given
                    | Outdent
                    | Invalid
            )
    }

    /// Whether it carries on a statement that an earlier keyword began.
    pub fn continues_statement(self) -> bool {
        use Kind::*;
        matches!(self, Then | Else | Do | Catch | Finally | Yield | Match)
    }

    /// Whether a deeper line after it opens a block in Scala 3.
    pub fn can_precede_indent(self) -> bool {
        use Kind::*;
        self.continues_statement()
            || self.is_arrow()
            || matches!(
                self,
                BlockColon | With | Equals | LeftArrow | While | Try | For | If | Throw | Return
            )
    }
}
