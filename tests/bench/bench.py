#!/usr/bin/env python3
"""bench.py SPANLAB PCRE2_COUNT DOCUMENTS [PEER...]

Checks each workload's count, then times whole processes in turn and prints Markdown tables.
A peer is a command that takes REGEX FILE. BENCH_ONLY picks workloads or sections by name."""

import math
import os
import shlex
import statistics
import subprocess
import sys
import time

RUNS = 7
PEER_LIMIT = 30

# The counts are REmatch's, but for wide-gap, which follows from the positions of its two words.
WORKLOADS = [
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
EVERY_WORD = WORKLOADS[3][3]
SELLER = r'.* "Seller: " x{[^,\n]*} "," [^,\n]* (", " y{[^\n]*} | "") "\n" .*'
LOG = (r'/!host{\S+} - (-|!user{\w+}) \[!day{\d+}\/!month{\w+}\/!year{\d+}:!time{\S+} !zone{\S+}\] '
       r'"!method{\w+} !path{\S+} !protocol{[^"]+}" !status{\d+} (-|!size{\d+})/')

spanlab, pcre2, documents = (os.path.abspath(path) for path in sys.argv[1:4])
peers = [shlex.split(peer) for peer in sys.argv[4:] if peer]
only = os.environ.get("BENCH_ONLY", "").split()
CSV = [spanlab, "--format", "csv"]


def wanted(*names):
    return not only or any(name in only for name in names)


def once(command):
    start = time.perf_counter()
    status = subprocess.run(command, stdout=subprocess.DEVNULL, check=False).returncode
    if status not in (0, 124):
        sys.exit(f"{shlex.join(command)[:300]} ended with status {status}")
    return math.inf if status else time.perf_counter() - start


def in_turn(*commands):
    """The median time of each; one that takes over two seconds runs only once."""
    times = [[] for _ in commands]
    for _ in range(RUNS):
        for command, own in zip(commands, times):
            if not own or own[0] < 2:
                own.append(once(command))
    return [statistics.median(own) for own in times]


def peak_megabytes(command, **options):
    """As spanlab itself reports it: a child of this script would start with the script's peak."""
    told = subprocess.run(command + ["--time"], stdout=subprocess.DEVNULL, stderr=subprocess.PIPE, text=True, check=True, **options)
    return float(told.stderr.split("peaked at ")[1].split()[0])


def check_count(name, arguments, expected):
    counted = int(subprocess.check_output([spanlab, "--count"] + arguments))
    rows = subprocess.check_output([spanlab, "--format", "jsonl"] + arguments).count(b"\n")
    if counted != expected or rows != expected:
        sys.exit(f"{name}: counts {counted} and lists {rows}, but {expected} is right")


def row(*cells):
    print("| " + " | ".join(str(cell) for cell in cells) + " |", flush=True)


def heading(*cells):
    print()
    row(*cells)
    row(*["---"] * len(cells))


def ms(seconds):
    return f"over {PEER_LIMIT} s" if math.isinf(seconds) else f"{seconds * 1000:.1f}"


def mean_ratio(others, ours):
    ratios = [other / own for other, own in zip(others, ours) if not math.isinf(other)]
    return f"{statistics.geometric_mean(ratios):.1f}× over {len(ratios)} (least {min(ratios):.1f}×)"


def compare_with_peers():
    names = ["PCRE2 JIT"] + [os.path.basename(peer[0]) for peer in peers]
    heading("workload", "mappings", "spanlab, ms", "on one thread", "peak MB", *(f"{name}, ms" for name in names))
    results = []
    for name, document, expected, regex in WORKLOADS:
        if not wanted(name, "peers"):
            continue
        arguments = ["-e", regex, document]
        check_count(name, arguments, expected)
        times = in_turn(CSV + arguments, CSV + ["--threads", "1"] + arguments, [pcre2, regex, document],
                        *(["timeout", str(PEER_LIMIT)] + peer + [regex, document] for peer in peers))
        results.append(times)
        row(name, f"{expected:,}", ms(times[0]), ms(times[1]), f"{peak_megabytes(CSV + arguments):.0f}",
            *(f"{ms(other)}" + ("" if math.isinf(other) else f" ({other / times[0]:.1f}×)") for other in times[2:]))
    columns = list(zip(*results))
    print()
    for name, column in zip(names, columns[2:]):
        print(f"- Against {name}: {mean_ratio(column, columns[0])}; on one thread, {mean_ratio(column, columns[1])}.")


def grep_count(regex, document, *flags):
    environment = dict(os.environ, LC_ALL="C.UTF-8")
    return subprocess.check_output(["rg", "-o", *flags, regex, document], env=environment).count(b"\n")


def measure_others():
    """Each count is found another way, by ripgrep or by a loop here."""
    with open("words.txt", encoding="ascii") as file:
        words = file.read()
    english = "english.txt"
    others = [
        ("optional tax", ["-x", SELLER, "registry.txt"], lambda: 501024),
        ("12-field log, `--lines`", ["--lines", "-x", LOG, "access.log"], lambda: 300000),
        ("`\\b`", ["-e", r"\b!x{\w+tion}\b", english], lambda: grep_count(r"\b\w+tion\b", english)),
        ("flag `i`", ["-e", "(?i)!x{shakespeare|milton}", english], lambda: grep_count("shakespeare|milton", english, "-i")),
        ("Cyrillic word", ["-e", "!x{зостд}", "cyrillic.txt"], lambda: grep_count("зостд", "cyrillic.txt")),
        ("Cyrillic, all words", ["-e", r"(?u)\b!x{\w+}\b", "cyrillic.txt"], lambda: grep_count(r"\w+", "cyrillic.txt")),
        ("join", ["-x", r"anywhere(/\b!x{[A-Z]\w*}\b/) ⋈ anywhere(/!x{\w+ing}/)", english], lambda: grep_count(r"\b[A-Z]\w*ing\b", english)),
        ("`longest`", ["-x", "longest(anywhere(x{[0-9]+}))", english], lambda: grep_count("[0-9]+", english)),
        ("5,000 words", ["-e", rf"\b!x{{{words}}}\b", english], lambda: grep_count(rf"\b({words})\b", english, "--no-unicode")),
        ("gap before the capture", ["-e", "TTGACA.{0,1000}!y{TATAAT}", "genome.txt"], ends_of_gaps),
    ]
    heading("workload", "mappings", "spanlab, ms", "on one thread", "MB/s", "peak MB")
    for name, arguments, expected in others:
        count = expected()
        check_count(name, arguments, count)
        times = in_turn(CSV + arguments, CSV + ["--threads", "1"] + arguments)
        row(name, f"{count:,}", ms(times[0]), ms(times[1]), f"{os.path.getsize(arguments[-1]) / times[0] / 1e6:.0f}",
            f"{peak_megabytes(CSV + arguments):.0f}")


def ends_of_gaps():
    with open("genome.txt", encoding="ascii") as file:
        genome = file.read()
    return sum("TTGACA" in genome[max(at - 1006, 0):at] for at in range(len(genome)) if genome.startswith("TATAAT", at))


def cut(source, size, target):
    with open(source, "rb") as file, open(target, "wb") as part:
        part.write(file.read(size))
    return target


def through_pipe(arguments):
    """Fifty copies of the dictionary are 2 GB."""
    with subprocess.Popen(["cat"] + ["english.txt"] * 50, stdout=subprocess.PIPE) as source:
        return f"{peak_megabytes(CSV + arguments, stdin=source.stdout):.0f} MB"


def longest_wait(document):
    return float(subprocess.check_output([os.path.join(os.path.dirname(pcre2), "bench-delay"), document]))


def measure_scaling():
    heading("measure", "result")
    ours, ripgrep = in_turn(CSV + ["-e", "!x{Shakespeare}", "english.txt"], ["rg", "-ob", "Shakespeare", "english.txt"])
    row("the literal, against ripgrep", f"{ms(ours)} ms and {ms(ripgrep)} ms: {ours / ripgrep:.2f} of its time")
    tenth = cut("english.txt", os.path.getsize("english.txt") // 10, "tenth.txt")
    for name, mode in ("listing", CSV), ("counting", [spanlab, "--count"]):
        small, large = in_turn(mode + ["-e", EVERY_WORD, tenth], mode + ["-e", EVERY_WORD, "english.txt"])
        row(f"ten times the document, {name} every word", f"{large / small:.1f}× the time")
    row("peak memory on a 2 GB pipe, `--lines`", through_pipe(["--lines", "-e", r"\b!x{\w+tion}\b"]))
    row("peak memory on a 2 GB pipe, bounded matches", through_pipe(["-e", WORKLOADS[4][3]]))
    page, whole = in_turn(CSV + ["--max", "20", "-e", EVERY_WORD, "english.txt"], CSV + ["-e", EVERY_WORD, "english.txt"])
    row("first page of every word", f"{ms(page)} ms: {page / whole:.3f} of the whole listing")
    waits = [longest_wait(cut("english.txt", size, "cut.txt")) for size in (100_000, 10_000_000)]
    row("longest wait between mappings after the pass", f"{waits[0]:.0f} ns at 100 kB, {waits[1]:.0f} ns at 10 MB")
    row("start-up", f"{ms(in_turn([spanlab, '-c', 'quit'])[0])} ms")


os.chdir(documents)
if wanted("peers", *(workload[0] for workload in WORKLOADS)):
    compare_with_peers()
if wanted("others"):
    measure_others()
if wanted("scaling"):
    measure_scaling()
