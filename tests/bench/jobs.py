"""Makes the benchmark's jobs, in the folder of the documents. No job is timed until spanlab and its
peers have been seen to agree on it."""

import collections
import csv
import itertools
import os
import re
import shlex
import subprocess
import sys

import workloads
from timing import REFUSED, Job

PEER_SECONDS = 30
COMPARED_LINES = 10000
SMALL_FILES = 200
SMALL_FILE_BYTES = 10000


def require_same(name, ours, theirs):
    if ours != theirs:
        sys.exit(f"{name}: spanlab gives {ours}, but {theirs} is expected")


def number_from(command):
    """None if a peer refuses the job."""
    ended = subprocess.run(command, capture_output=True, text=True, check=False)
    if ended.returncode == REFUSED:
        return None
    if ended.returncode != 0:
        sys.exit(f"{shlex.join(command)[:300]} ended with status {ended.returncode}\n{ended.stderr}")
    return int(ended.stdout)


def lines_from(command):
    with subprocess.Popen(command, stdout=subprocess.PIPE) as source:
        return int(subprocess.check_output(["wc", "-l"], stdin=source.stdout))


def read(path, size=-1):
    with open(path, encoding="ascii") as file:
        return file.read(size)


def write(path, text):
    with open(path, "w", encoding="ascii") as file:
        file.write(text)
    return path


def first_lines(document, count):
    with open(document, encoding="ascii") as file:
        return write(f"{document}.{count}", "".join(itertools.islice(file, count)))


def with_groups(regex, opening):
    """Writes each `!x{…}` as a group, which begins with `opening` and has the name for its {}."""
    closings = []

    def replace(token):
        if token[0] == "}":
            return closings.pop()
        closings.append(")" if token[1] else "}")
        return opening.format(token[1]) if token[1] else "{"

    return re.sub(r"!([a-z]+)\{|[{}]", replace, regex)


def group_name(field):
    return re.sub(r"\W", "_", field)


def grok_regex(pattern, folder_or_file):
    """The regex that Logstash would give to its engine."""
    paths = [folder_or_file]
    if os.path.isdir(folder_or_file):
        paths = [os.path.join(folder_or_file, name) for name in sorted(os.listdir(folder_or_file))]
    macros = {}
    for path in paths:
        with open(path, encoding="utf-8") as file:
            macros.update(re.findall(r"^(\w+)[ \t]+(.*)$", file.read(), re.MULTILINE))

    def expand(use):
        opening = f"(?<{group_name(use[2])}>" if use[2] else "(?:"
        return opening + expanded(macros[use[1]]) + ")"

    def expanded(text):
        return re.sub(r"%\{(\w+)(?::([^:}]+)(?::\w+)?)?\}", expand, text)

    return expanded(pattern)


def rows_from(command):
    """Without the apostrophe that spanlab puts before text that a spreadsheet would take for a formula."""
    rows = csv.reader(subprocess.check_output(command, text=True).splitlines())
    columns = [group_name(column) for column in next(rows)]
    return [dict(zip(columns, (cell.lstrip("'") for cell in row))) for row in rows]


class Maker:
    def __init__(self, build, patterns, peer):
        self.build = build
        self.patterns = patterns
        self.peer = peer
        self.spanlab = self.program("spanlab")
        self.csv = [self.spanlab, "--format", "csv"]

    def program(self, name):
        return os.path.join(self.build, name)

    def count(self, arguments):
        return number_from([self.spanlab, "--count", *arguments])

    def peak_megabytes(self, arguments, **options):
        """As spanlab itself reports it: a child of this script would start with the script's peak."""
        told = subprocess.run([*self.csv, "--time", *arguments], stdout=subprocess.DEVNULL,
                              stderr=subprocess.PIPE, text=True, check=True, **options)
        return f"{float(told.stderr.split('peaked at ')[1].split()[0]):.0f}"

    def job(self, name, arguments, mappings, peers, **notes):
        ours = {"spanlab": self.csv + arguments, "one thread": [*self.csv, "--threads", "1", *arguments]}
        return Job(name, ours | peers, mappings=f"{mappings:,}", peak=self.peak_megabytes(arguments), **notes)

    def listing(self, name, arguments, expected, peers=None):
        """A job whose count and whose number of rows are as expected."""
        require_same(name, self.count(arguments), expected)
        require_same(name, lines_from([self.spanlab, "--format", "jsonl", *arguments]), expected)
        return self.job(name, arguments, expected, peers or {})

    def search(self, name, document, expected, regex):
        """PCRE2 counts where matches start and Hyperscan where they end, so spanlab is asked those too."""
        plain = with_groups(regex, "(?:")
        peers = {"PCRE2": [self.program("bench-pcre2-count"), with_groups(regex, "(?<{}>"), document],
                 "Hyperscan": [self.program("bench-hyperscan-count"), plain, document]}
        for peer, places in ("PCRE2", f"(?<at>)(?:{plain})"), ("Hyperscan", f"(?:{plain})(?<at>)"):
            theirs = number_from(peers[peer])
            if theirs is not None:
                require_same(f"{name}, against {peer}", self.count(["-e", places, document]), theirs)
        if self.peer:
            peers["PEER"] = ["timeout", str(PEER_SECONDS), *self.peer, regex, document]
        arguments = ["-e", regex, document]
        job = self.listing(name, arguments, expected or self.count(arguments), peers)
        job.commands["counting"] = [self.spanlab, "--count", *arguments]
        return job

    def searches(self):
        return [self.search(*search) for search in workloads.SEARCHES]

    def further(self):
        return [self.search(name, document, None, regex) for name, document, regex in workloads.FURTHER_SEARCHES]

    def extraction(self, name, arguments, peer, document):
        """Every cell must agree on the first lines, and the number of rows on all."""
        sample = first_lines(document, COMPARED_LINES)
        for ours, theirs in itertools.zip_longest(rows_from([*self.csv, *arguments, sample]),
                                                  rows_from([*peer, sample]), fillvalue={}):
            require_same(name, {column: ours.get(column) for column in theirs or ours}, theirs)
        rows = lines_from([*peer, document]) - 1
        require_same(name, lines_from([*self.csv, *arguments, document]) - 1, rows)
        return self.job(name, [*arguments, document], rows, {"peer": [*peer, document]})

    def extractions(self):
        peer = self.program("bench-pcre2-extract")
        options = {"first": ["--lines", "--first"], "each": ["--lines"]}
        return ([self.extraction(f"{name}, `-P`", [*options[pick], "-P", regex], [peer, pick, regex], document)
                 for name, document, pick, regex in workloads.EXTRACTIONS] +
                [self.extraction(f"{name}, `-e`", ["--lines", "-e", regex], [peer, pick, regex], document)
                 for name, document, pick, regex in workloads.UNAMBIGUOUS])

    def grok_arguments(self, macro):
        return ["--patterns", self.patterns, "--grok", f"%{{{macro}}}"]

    def grok(self):
        jobs = []
        for macro, document in workloads.GROK:
            arguments = self.grok_arguments(macro)
            peer = [self.program("bench-onig-extract"), grok_regex(arguments[-1], self.patterns)]
            jobs.append(self.extraction(f"`{macro}`", arguments, peer, document))
            jobs[-1].commands["ready"] = [*self.csv, *arguments, first_lines(document, 1)]
        return jobs

    def literal(self):
        peer = ["rg", "-ob", "Shakespeare", "english.txt"]
        return [self.listing("a literal", ["-e", "!x{Shakespeare}", "english.txt"], lines_from(peer), {"peer": peer})]

    def words(self):
        """spanlab counts all places of the words, and ripgrep those that do not overlap. Both counts are
        checked here, on each different stretch of small letters."""
        words = set(read("long-words.txt").split())
        shortest = min(map(len, words))
        places = apart = 0
        for stretch, times in collections.Counter(re.findall(f"[a-z]{{{shortest},}}", read("english.txt"))).items():
            free_from = 0
            for start in range(len(stretch)):
                ends = [end for end in range(start + shortest, len(stretch) + 1) if stretch[start:end] in words]
                places += times * len(ends)
                if ends and start >= free_from:
                    apart += times
                    free_from = ends[0]
        script = write("long-words.span", "let words = " + " | ".join(f'"{word}"' for word in sorted(words)) + "\n")
        arguments = ["-i", script, "-x", "anywhere(x{words})", "english.txt"]
        peer = ["rg", "-F", "-f", "long-words.txt", "--count-matches", "english.txt"]
        require_same("the word list", self.count(arguments), places)
        if number_from(peer) != apart:
            sys.exit(f"the word list: ripgrep does not count {apart}")
        return [self.job(f"{len(words):,} words, counted", ["--count", *arguments], places, {"peer": peer})]

    def in_small_files(self, name, arguments, document):
        text = read(document, SMALL_FILES * SMALL_FILE_BYTES)
        cuts = [text.rfind("\n", 0, part * SMALL_FILE_BYTES) + 1 for part in range(SMALL_FILES + 1)]
        os.makedirs("parts", exist_ok=True)
        parts = [write(f"parts/{document}.{part}", text[cuts[part]:cuts[part + 1]]) for part in range(SMALL_FILES)]
        whole = write(f"parts/{document}", text[:cuts[-1]])
        require_same(name, self.count(arguments + parts), self.count([*arguments, whole]))
        return Job(name, {"many": self.csv + arguments + parts, "one": [*self.csv, *arguments, whole]})

    def files(self):
        words = read("frequent-words.txt")
        macro, log = workloads.GROK[0]
        return [self.in_small_files("5,000 words, `-e`", ["-e", rf"\b!x{{{words}}}\b"], "english.txt"),
                self.in_small_files("1,000 words, `-P`", ["-P", rf"\b(?:{'|'.join(words.split('|')[:1000])})\b"],
                                    "english.txt"),
                self.in_small_files(f"`{macro}`", self.grok_arguments(macro), log)]

    def growth(self):
        jobs = []
        for kind, step in enumerate(workloads.GROWTH):
            commands = {}
            for times in 1000, 4000, 16000:
                steps = "".join(f"let d = {step.format(number)}\n" for number in range(times))
                commands[times] = [self.spanlab, write(f"growth.{kind}.{times}", f'let d = "w"\n{steps}')]
            jobs.append(Job(f"`let d = {step.format('')}`", commands))
        return jobs

    def others(self):
        """Each count is found another way, by ripgrep or by a loop here."""

        def found(regex, document, *flags):
            return lines_from(["rg", "-o", *flags, regex, document])

        words = read("frequent-words.txt")
        genome = read("genome.txt")
        gaps = sum("TTGACA" in genome[max(end.start() - 1006, 0):end.start()] for end in re.finditer("(?=TATAAT)", genome))
        english = "english.txt"
        return [self.listing(*other) for other in [
            ("optional tax", ["-x", workloads.SELLER, "registry.txt"], 501024),
            ("12-field log, `--lines`", ["--lines", "-x", workloads.LOG, "access.log"], 300000),
            ("`\\b`", ["-e", r"\b!x{\w+tion}\b", english], found(r"\b\w+tion\b", english)),
            ("flag `i`", ["-e", "(?i)!x{shakespeare|milton}", english], found("shakespeare|milton", english, "-i")),
            ("Cyrillic word", ["-e", "!x{зостд}", "cyrillic.txt"], found("зостд", "cyrillic.txt")),
            ("Cyrillic, all words", ["-e", r"(?u)\b!x{\w+}\b", "cyrillic.txt"], found(r"\w+", "cyrillic.txt")),
            ("join", ["-x", r"anywhere(/\b!x{[A-Z]\w*}\b/) ⋈ anywhere(/!x{\w+ing}/)", english],
             found(r"\b[A-Z]\w*ing\b", english)),
            ("`longest`", ["-x", "longest(anywhere(x{[0-9]+}))", english], found("[0-9]+", english)),
            ("5,000 words", ["-e", rf"\b!x{{{words}}}\b", english], found(rf"\b({words})\b", english, "--no-unicode")),
            ("gap before the capture", ["-e", "TTGACA.{0,1000}!y{TATAAT}", "genome.txt"], gaps),
        ]]

    def peak_on_pipe(self, arguments):
        """Fifty copies of the dictionary are 2 GB."""
        with subprocess.Popen(["cat"] + ["english.txt"] * 50, stdout=subprocess.PIPE) as source:
            return self.peak_megabytes(arguments, stdin=source.stdout)

    def longest_wait(self, size):
        return number_from([self.program("bench-delay"), write("cut.txt", read("english.txt", size))])

    def scaling(self):
        tenth = write("tenth.txt", read("english.txt", os.path.getsize("english.txt") // 10))
        every_word = ["-e", workloads.EVERY_WORD]
        commands = {"list a tenth": [*self.csv, *every_word, tenth],
                    "list": [*self.csv, *every_word, "english.txt"],
                    "count a tenth": [self.spanlab, "--count", *every_word, tenth],
                    "count": [self.spanlab, "--count", *every_word, "english.txt"],
                    "first page": [*self.csv, "--max", "20", *every_word, "english.txt"],
                    "start-up": [self.spanlab, "-c", "quit"]}
        return [Job("scaling", commands,
                    lines_peak=self.peak_on_pipe(["--lines", "-e", r"\b!x{\w+tion}\b"]),
                    bounded_peak=self.peak_on_pipe(["-e", workloads.SEARCHES[4][3]]),
                    waits=[self.longest_wait(size) for size in (100_000, 10_000_000)])]
