//! The command line.

use std::path::PathBuf;

use clap::{Parser, Subcommand, ValueHint};
use encoding_rs::Encoding;

const EXAMPLES: &str = "\
Examples:
  ll1 check src/parser.rs                  Why does this grammar! not compile?
  ll1 sets expr.txt --steps                FIRST and FOLLOW, round by round
  ll1 table expr.txt --format latex        The table, for a handout
  ll1 trace expr.txt 'id + id * id'        A parse, step by step
  echo 'E -> E + n | n' | ll1 fix -        Remove left recursion
  ll1 report src/parser.rs -o page.html    Railroad diagrams, sets, table and conflicts

Exit status: 0 for success; 1 if `check` finds the grammar not LL(1) or `trace` rejects
the input; 2 if the file or the call cannot be read.";

/// See the sets, the table, the conflicts and the parse of any grammar
///
/// FILE is a Rust file with `grammar!` in it, a grammar in yacc, ANTLR 4, EBNF or ABNF,
/// or one typed as in a textbook:
///
///     E  -> T E'
///     E' -> + T E' | ε
///     T  -> ( E ) | id
#[derive(Parser)]
#[command(name = "ll1", version, verbatim_doc_comment, after_help = EXAMPLES)]
pub struct Args {
    #[command(subcommand)]
    pub command: Command,
}

#[derive(Subcommand)]
pub enum Command {
    #[command(flatten)]
    Grammar(Box<Action>),
    /// Print a completion script for a shell
    #[command(after_help = "Example:\n  source <(ll1 completions bash)")]
    Completions {
        /// The shell that will load the script
        shell: clap_complete::Shell,
    },
}

/// What to do with a grammar.
#[derive(Subcommand)]
pub enum Action {
    /// Say whether the grammar is LL(1), and if not, why
    #[command(after_help = "Example:\n  ll1 check src/parser.rs --grammar calc")]
    Check(File),
    /// Print nullable, FIRST, FOLLOW and SELECT
    #[command(after_help = "Example:\n  ll1 sets expr.txt --steps --format markdown")]
    Sets {
        /// Also show each round of the fixed point, and the production that added each token
        #[arg(long)]
        steps: bool,
        #[command(flatten)]
        layout: Layout,
        #[command(flatten)]
        file: File,
    },
    /// Print FIRST of a string of symbols
    #[command(after_help = "Example:\n  ll1 first expr.txt \"T' E' )\"")]
    First {
        #[command(flatten)]
        file: File,
        /// Rules and tokens
        #[arg(allow_hyphen_values = true, help_heading = None)]
        symbols: String,
        // Separate from the first symbol: a single list would swallow the options that follow it.
        /// More of them, as arguments of their own
        #[arg(help_heading = None)]
        more: Vec<String>,
    },
    /// Print the predictive table, with conflicting cells marked
    #[command(after_help = "Example:\n  ll1 table expr.txt --format csv")]
    Table {
        #[command(flatten)]
        layout: Layout,
        #[command(flatten)]
        file: File,
    },
    /// Parse an input step by step, and print its tree
    #[command(after_help = "Example:\n  ll1 trace expr.txt 'id + id * id'")]
    Trace {
        /// Read INPUT as names of tokens, not with the patterns of the grammar!
        #[arg(long)]
        tokens: bool,
        #[command(flatten)]
        width: Width,
        #[command(flatten)]
        file: File,
        /// The text to parse; for a textbook grammar, its terminals
        #[arg(allow_hyphen_values = true, help_heading = None)]
        input: String,
    },
    /// Remove left recursion, factor common prefixes, and say whether that is enough
    #[command(after_help = "Example:\n  ll1 fix expr.txt | ll1 table -")]
    Fix(File),
    /// Write a grammar in another notation as a `grammar!`
    #[command(after_help = "Example:\n  ll1 rust expr.txt > src/expr.rs")]
    Rust {
        /// The name of the generated module
        #[arg(long, value_name = "NAME", default_value = "parser")]
        module: String,
        #[command(flatten)]
        file: File,
    },
    /// Print random valid inputs, one to a line
    #[command(after_help = "Example:\n  ll1 generate src/parser.rs --count 100 --size 40 --seed 7")]
    Generate {
        #[command(flatten)]
        request: Request,
        #[command(flatten)]
        file: File,
    },
    /// Write one offline page: railroad diagrams, sets, table and conflicts
    #[command(after_help = "Example:\n  ll1 report src/parser.rs -o grammar.html")]
    Report {
        /// Where to write the page [default: standard output]
        #[arg(short, long, value_name = "PAGE.html", value_hint = ValueHint::FilePath)]
        output: Option<PathBuf>,
        #[command(flatten)]
        file: File,
    },
}

/// A grammar file, and how to read it.
#[derive(clap::Args)]
pub struct File {
    /// A Rust file with `grammar!` in it, a grammar in another notation, or - for standard input
    #[arg(value_name = "FILE", value_hint = ValueHint::FilePath)]
    pub path: PathBuf,
    /// The file's notation [default: told from its name and content]
    #[arg(long, value_enum, value_name = "NAME")]
    pub notation: Option<Notation>,
    /// The module name of the `grammar!` to use, where a Rust file has several
    #[arg(long, value_name = "NAME")]
    pub grammar: Option<String>,
    /// The start symbol; repeat it for several [default: the first rule, or every `pub` rule]
    #[arg(long, value_name = "RULE")]
    pub start: Vec<String>,
    /// The file's encoding, such as utf-16le, gbk or cp1251 [default: detected]
    #[arg(long, value_name = "NAME", value_parser = encoding)]
    pub encoding: Option<&'static Encoding>,
    #[command(flatten)]
    pub textbook: TextbookOptions,
}

/// The notations that are read.
#[derive(Clone, Copy, Debug, PartialEq, Eq, clap::ValueEnum)]
pub enum Notation {
    Rust,
    Textbook,
    #[value(alias = "bison")]
    Yacc,
    #[value(alias = "antlr4")]
    Antlr,
    #[value(alias = "w3c")]
    W3cEbnf,
    #[value(alias = "iso")]
    IsoEbnf,
    Abnf,
}

/// What the user can say about a textbook grammar where the file does not.
#[derive(Debug, Default, clap::Args)]
#[command(next_help_heading = "Textbook grammars")]
pub struct TextbookOptions {
    /// A symbol that stands for the empty string, such as # or @
    #[arg(long, value_name = "SYMBOL")]
    pub epsilon: Vec<String>,
    /// The terminals of several characters in a grammar typed without spaces [default: id,num]
    #[arg(long, value_name = "LIST", allow_hyphen_values = true)]
    pub terminals: Option<String>,
    /// Read unquoted brackets and * + ? as EBNF
    #[arg(long)]
    pub ebnf: bool,
    /// Read unquoted brackets and * + ? as terminals, though other terminals are quoted
    #[arg(long, conflicts_with = "ebnf")]
    pub bnf: bool,
}

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, clap::ValueEnum)]
pub enum Format {
    #[default]
    Text,
    Json,
    Markdown,
    Latex,
    Csv,
}

/// How to print tables.
#[derive(clap::Args)]
pub struct Layout {
    /// The notation of the output
    #[arg(long, value_enum, default_value_t)]
    pub format: Format,
    #[command(flatten)]
    pub width: Width,
}

/// How wide text may be.
#[derive(clap::Args)]
pub struct Width {
    /// The columns that text may fill [default: those of the terminal, or 120]
    #[arg(long, value_name = "COLUMNS")]
    width: Option<u16>,
}

/// Which inputs to generate.
#[derive(clap::Args)]
pub struct Request {
    /// How many inputs
    #[arg(short = 'n', long, value_name = "N", default_value_t = 10)]
    pub count: usize,
    /// About how many tokens each has
    #[arg(long, value_name = "N", default_value_t = 20)]
    pub size: u32,
    /// The same seed gives the same inputs
    #[arg(long, value_name = "N", default_value_t = 0)]
    pub seed: u64,
}

impl Action {
    pub fn file(&self) -> &File {
        match self {
            Self::Check(file)
            | Self::Fix(file)
            | Self::Sets { file, .. }
            | Self::First { file, .. }
            | Self::Table { file, .. }
            | Self::Trace { file, .. }
            | Self::Rust { file, .. }
            | Self::Generate { file, .. }
            | Self::Report { file, .. } => file,
        }
    }
}

impl Width {
    /// The output width: `--width`, or else the terminal's.
    pub fn columns(&self) -> usize {
        let of_terminal =
            || terminal_size::terminal_size_of(std::io::stdout()).map(|(width, _)| width.0);
        self.width.or_else(of_terminal).unwrap_or(120).into()
    }
}

fn encoding(label: &str) -> Result<&'static Encoding, &'static str> {
    let label = if label.eq_ignore_ascii_case("cp936") { "gbk" } else { label };
    let by_label = |label: &str| Encoding::for_label_no_replacement(label.as_bytes());
    by_label(label)
        .or_else(|| by_label(&label.replace('-', "")))
        .ok_or("try utf-8, utf-16le, utf-16be, gbk, cp1251 or cp1252")
}
