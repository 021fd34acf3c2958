"""The regexes of the benchmark. documents.sh makes their documents."""

# The counts are REmatch's, but for wide-gap, which follows from the positions of its two words.
SEARCHES = [
    ("literal", "english.txt", 94, r"!x{Shakespeare}"),
    ("keywords", "english.txt", 7058, r"!x{horse|river|mountain|vessel|garden|window|silver|thunder}"),
    ("word-pairs", "english.txt", 2703, r"\W!x{\w+ing\W\w+er}\W"),
    ("every-word", "english.txt", 5417133, r"[^A-Za-z]!x{[A-Za-z]+}[^A-Za-z]"),
    ("near", "english.txt", 182, r"!x{king|queen|prince}.{0,60}!y{war|battle|crown}"),
    ("same-line", "english.txt", 914, r"\n!x{[^\n]* of [^\n]* the [^\n]*\n[^\n]* which [^\n]*}\n"),
    ("email", "english.txt", 62, r"!user{[a-z]+}@!host{[a-z]+\.[a-z]+}"),
    ("motif", "protein.txt", 47834, r"!x{N[^P][ST][^P]}"),
    ("motif-pair", "protein.txt", 1739, r"!x{[ST].[RK]}.{0,20}!y{C.{2,4}C.{3}[LIVMFYWC]}"),
    ("gap", "genome.txt", 9210, r"!x{TTAC}.{0,100}!y{CACC}"),
    ("wide-gap", "genome.txt", 130, r"!x{TTGACA}.{0,1000}!y{TATAAT}"),
    ("records", "registry.txt", 250977, r"Seller: !name{[^,\n]+}, ID!id{\d+}, \$!tax{[^\n]+}\n"),
]
EVERY_WORD = SEARCHES[3][3]
SELLER = r'.* "Seller: " x{[^,\n]*} "," [^,\n]* (", " y{[^\n]*} | "") "\n" .*'
LOG = (r'/!host{\S+} - (-|!user{\w+}) \[!day{\d+}\/!month{\w+}\/!year{\d+}:!time{\S+} !zone{\S+}\] '
       r'"!method{\w+} !path{\S+} !protocol{[^"]+}" !status{\d+} (-|!size{\d+})/')

# Searches of the same kinds, which show whether a gain on the twelve carries over.
FURTHER_SEARCHES = [
    ("phrase", "english.txt", r"!x{of the body}"),
    ("colours", "english.txt", r"!x{crimson|scarlet|purple|yellow|violet|orange|azure|brown|green|white}"),
    ("adverbs", "english.txt", r" !x{[a-z]+ly} !y{[a-z]+ed} "),
    ("numbers", "english.txt", r"\D!x{\d+}\D"),
    ("close-by", "english.txt", r"!x{ship|boat|sail}.{0,40}!y{wind|storm|harbor}"),
    ("brackets", "english.txt", r"\[!x{[^\]\n]*Gr\.[^\]\n]*}\]"),
    ("hyphens", "english.txt", r" !x{[A-Z][a-z]+}-!y{[a-z]+} "),
    ("p-loop", "protein.txt", r"!x{[AG].{4}GK[ST]}"),
    ("zinc-finger", "protein.txt", r"!x{C.{2,4}C}.{12}!y{H.{3,5}H}"),
    ("start-codon", "genome.txt", r"!x{AGGAGG}.{4,12}!y{[AG]TG}"),
    ("two-sites", "genome.txt", r"!x{GAATTC}.{0,500}!y{GGATCC}"),
    ("buyers", "registry.txt", r"Buyer: !name{[A-Z][a-z]+}, ID!id{\d+}, P!plot{\d\d?}\n"),
]

# For -P, line by line: the first match, or each.
EXTRACTIONS = [
    ("syslog", "syslog.txt", "first",
     r"^(?<month>\S+)\s+(?<day>\S+)\s+(?<time>\S+)\s+(?<host>\S+)\s+(?<program>[^\s:\[][^:\[]*)"
     r"(\[(?<pid>\d+)\])?:\s+(?<message>\S(?:.*\S)?)\s*$"),
    ("unicode", "unicode.txt", "first",
     r"^(?<code>[0-9A-F]+);(?<name>[^;]+);(?<category>[^;]+);(?<combining>\d+);(?<bidi>[^;]+);"
     r"(?<parts>[^;]*);(?<rest>.*)$"),
    ("registry", "registry.txt", "first", r"^(?<role>\w+): (?<name>[^,]+), ID(?<id>\d+)(, (?<rest>.*))?$"),
    ("lazy-fields", "syslog.txt", "first", r"^(?<time>.*?) combo (?<program>.*?): (?<message>.*)"),
    ("pairs", "syslog.txt", "each", r"(?<key>\w+)=(?<value>\S*)"),
    ("addresses", "mixed.txt", "each", r"(?<![0-9])(?<ip>(?:\d{1,3}\.){3}\d{1,3})(?![0-9])"),
    ("quoted", "mixed.txt", "each", r'"(?<text>(?>[^"\\]+|\\.)*)"'),
]
# These have at most one match on a line, so -e gives the same rows.
UNAMBIGUOUS = EXTRACTIONS[:3]

GROK = [("HTTPD_COMBINEDLOG", "combined.log"), ("SYSLOGLINE", "syslog.txt")]

# What follows `let d =`, many times.
GROWTH = ['d | "w{}"', '"w{}" | d', 'd "w{}"']
