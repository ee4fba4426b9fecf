//! The codes of errors and warnings. `docs/errors.md` says what each means.

use super::Severity;

macro_rules! codes {
    ($($text:ident $name:ident,)*) => {
        /// In the order of their numbers, errors first.
        #[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
        pub enum Code {
            $($name,)*
        }

        impl Code {
            #[cfg(test)]
            const ALL: &[Code] = &[$(Code::$name,)*];

            /// Stable across releases, like `E0201`.
            pub fn text(self) -> &'static str {
                match self {
                    $(Code::$name => stringify!($text),)*
                }
            }
        }
    };
}

codes! {
    E0101 UnexpectedToken,
    E0102 MissingSemicolon,
    E0103 UnclosedBlock,
    E0104 MalformedToken,
    E0105 NearMiss,
    E0106 ChainedOperators,
    E0107 NumberTooLarge,
    E0108 ReservedWord,
    E0109 ForeignConstruct,
    E0201 UnknownName,
    E0202 DeclaredTwice,
    E0203 HiddenName,
    E0204 CyclicDefinition,
    E0205 WrongKindOfName,
    E0206 NoArena,
    E0207 RepeatedItem,
    E0208 BadDefine,
    E0209 IncompletePair,
    E0210 EqualVertexNames,
    E0301 WrongType,
    E0302 InapplicableOperator,
    E0303 WrongArity,
    E0304 BadField,
    E0305 BadType,
    E0306 NotConstant,
    E0307 MisusedBuiltIn,
    E0308 MisplacedClause,
    E0309 NoCostFunction,
    E0310 ClaimWithoutBound,
    E0311 BadPolicy,
    E0401 Overflow,
    E0402 DivisionByZero,
    E0403 IndexOutOfRange,
    E0404 Misfit,
    E0405 DeadEnd,
    E0406 BadColor,
    E0407 NegativeCost,
    E0408 NoExtremum,
    E0409 NoStart,
    E0410 EmptyClaim,
    E0411 EmptyArray,
    E0412 MalformedModel,
    E0413 NegativeDeadline,
    E0501 BrokenFile,
    E0502 NumberTooLargeInFile,
    E0503 NoSuchPlayerInFile,
    E0504 CutShort,
    E0505 UndefinedVertex,
    E0506 NoSuccessor,
    E0508 MisplacedHeader,
    E0509 InapplicableOverride,
    E0510 UnsupportedFormat,
    E0511 WrongKindOfFile,
    E0520 InexpressibleSolution,
    E0521 MalformedSolution,
    E0522 UnknownVertexInSolution,
    E0523 StateOutOfRange,
    E0524 RepeatedInSolution,
    E0525 UnknownFormatVersion,
    E0530 InexpressibleObjective,
    E0540 GraphvizFailed,
    E0550 BrokenAutomaton,
    E0551 UnsupportedAcceptance,
    E0552 Nondeterministic,
    E0553 Alternating,
    E0601 NoStrategy,
    E0602 NotAnEdge,
    E0603 NoMove,
    E0604 LeavesRegion,
    E0605 MayNotRestart,
    E0606 Unanswered,
    E0607 Stalled,
    E0608 Escaped,
    E0609 WrongBound,
    E0610 NotAPartition,
    E0611 WrongWinner,
    E0612 OtherObjectives,
    E0613 OtherGame,
    E0614 VisitsAvoided,
    E0615 WrongLowerBound,
    E0620 NeedsMemory,
    E0630 IllegalMove,
    E0631 UnknownPlayer,
    E0701 CannotRead,
    E0702 CannotWrite,
    E0703 NotText,
    E0704 OverwritesInput,
    E0705 TerminalCodes,
    E0710 Usage,
    E0711 UnknownObjective,
    E0712 UnknownVertex,
    E0713 NoObjective,
    E0714 UnknownPolicy,
    E0720 ExpectationFails,
    E0730 CannotExport,
    E0801 FormatterBug,
    E0802 NotFormatted,
    E0803 ServerBug,
    E0901 TooManyStates,
    E0902 Timeout,
    E0903 Declined,
    E0910 TooDeep,
    E0911 SourceTooLong,
    E0912 TooManyTokens,
    E0913 TooManySteps,
    E0914 SetTooLarge,
    E0915 TooManyPairs,
    E0916 ValueTooLarge,
    E0917 TooManyCostFunctions,
    E0918 TooManyClaims,
    E0920 GameFileTooLong,
    E0921 RecordTooLong,
    E0922 TooManyRepeats,
    E0923 SolutionTooLong,
    E0924 TooMuchToDraw,
    E0925 ConversionTooLong,
    E0930 TextTooLong,
    E0931 NoThread,
    W0101 NeverReached,
    W0102 NeverRequested,
    W0103 NeverAnswered,
    W0104 IdleRule,
    W0105 UnusedConstant,
    W0106 UnusedFunction,
    W0107 UnusedCostFunction,
    W0108 UnusedBinding,
    W0109 NoColors,
    W0110 NoPairs,
    W0111 UnmatchedPattern,
    W0112 IdleAssumption,
    W0113 NeverFair,
    W0114 IdlePolicyRule,
    W0115 IdleClaim,
    W0120 ComparedMemory,
    W0121 OpenChoices,
    W0122 NeedlessVertices,
    W0501 RepeatedId,
    W0502 UnfittingHeader,
    W0503 LegacyLabel,
    W0504 MissingSemicolons,
    W0530 LossyConversion,
    W0540 GraphvizWarning,
    W0541 UnkeptClaim,
    W0550 QuestionableAutomaton,
    W0601 NotInSolution,
    W0701 LegacyEncoding,
    W0702 StrayBytes,
}

impl Code {
    /// The numbering tells it: `W` is a warning, and `E09` a limit.
    pub fn severity(self) -> Severity {
        match self.text().as_bytes() {
            [b'W', ..] => Severity::Warning,
            [b'E', b'0', b'9', ..] => Severity::Limit,
            _ => Severity::Error,
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_error_index_lists_exactly_these_codes_in_order() {
        let cells =
            include_str!("../../docs/errors.md").lines().filter_map(|it| it.split('|').nth(1));
        let is_code = |cell: &&str| cell.starts_with("E0") || cell.starts_with("W0");
        let listed = Vec::from_iter(cells.map(str::trim).filter(is_code));
        assert_eq!(listed, Vec::from_iter(Code::ALL.iter().map(|code| code.text())));
        assert!(listed.is_sorted_by(|one, next| one < next));
    }
}
