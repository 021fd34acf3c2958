#!/usr/bin/env python3
"""bench.py BUILD DOCUMENTS [PEER]

Checks each job against its peers, goes through all of them several times, and prints the medians as
Markdown. docs/performance.md tells the method, and the variables BENCH_RUNS, BENCH_ONLY and BENCH_GROK."""

import os
import shlex
import sys
import time

sys.dont_write_bytecode = True  # the source tree stays clean

from jobs import SMALL_FILE_BYTES, SMALL_FILES, Maker
from timing import mean_ratio, print_table

SECTIONS = ["extractions", "grok", "searches", "further", "literal", "words", "files", "growth", "others", "scaling"]


def print_summary(jobs, peer_name):
    comparisons = [("extractions", "ten extractions", "peer", "PCRE2's JIT"),
                   ("grok", "two grok patterns", "peer", "Oniguruma"),
                   ("searches", "twelve searches", "PCRE2", "PCRE2's JIT"),
                   ("further", "twelve further searches", "PCRE2", "PCRE2's JIT"),
                   ("searches", "twelve searches", "Hyperscan", "Hyperscan"),
                   ("further", "twelve further searches", "Hyperscan", "Hyperscan"),
                   ("searches", "twelve searches", "PEER", peer_name),
                   ("further", "twelve further searches", "PEER", peer_name),
                   ("literal", "a literal", "peer", "ripgrep"),
                   ("words", "40,000 words", "peer", "ripgrep")]
    print_table("Speed as a multiple of the peer's", ["work", "peer", "spanlab", "on one thread"],
                [[work, name, mean_ratio(jobs[section], peer, "spanlab"), mean_ratio(jobs[section], peer, "one thread")]
                 for section, work, peer, name in comparisons if jobs[section] and peer in jobs[section][0].commands])


def print_jobs(title, jobs, peers, own=None):
    """`peers` and `own` give the heading for each further command."""
    own = own or {}
    print_table(title, ["work", "mappings", "spanlab, ms", "on one thread", *own.values(), "peak MB",
                        *(f"{name}, ms" for name in peers.values())],
                [[job.name, job.notes["mappings"], job.ms("spanlab"), job.ms("one thread"), *map(job.ms, own),
                  job.notes["peak"], *map(job.beside, peers)] for job in jobs])


def print_scaling(job):
    small, large = job.notes["waits"]
    print_table("Scaling", ["measure", "result"], [
        ["ten times the document, listing every word", f"{job.ratio('list', 'list a tenth'):.1f}× the time"],
        ["ten times the document, counting every word", f"{job.ratio('count', 'count a tenth'):.1f}× the time"],
        ["peak memory on a 2 GB pipe, `--lines`", f"{job.notes['lines_peak']} MB"],
        ["peak memory on a 2 GB pipe, bounded matches", f"{job.notes['bounded_peak']} MB"],
        ["first page of every word", f"{job.ms('first page')} ms: {job.ratio('first page', 'list'):.3f} of the whole listing"],
        ["longest wait between mappings after the pass", f"{small} ns at 100 kB, {large} ns at 10 MB"],
        ["start-up", f"{job.ms('start-up')} ms"]])


def print_all(jobs, peer_name):
    print_summary(jobs, peer_name)
    print_jobs("Extractions", jobs["extractions"], {"peer": "PCRE2's JIT"})
    print_jobs("Grok", jobs["grok"], {"peer": "Oniguruma"}, {"ready": "on one line"})
    peers = {"PCRE2": "PCRE2's JIT", "Hyperscan": "Hyperscan"} | ({"PEER": peer_name} if peer_name else {})
    print_jobs("Twelve searches", jobs["searches"], peers, {"counting": "`--count`"})
    print_jobs("Further searches", jobs["further"], peers, {"counting": "`--count`"})
    print_jobs("Words", jobs["literal"] + jobs["words"], {"peer": "ripgrep"})
    print_table("Many small files", ["pattern", f"{SMALL_FILES} files of {SMALL_FILE_BYTES // 1000} kB, ms",
                                     "the same bytes in one, ms", "ratio"],
                [[job.name, job.ms("many"), job.ms("one"), f"{job.ratio('many', 'one'):.2f}"] for job in jobs["files"]])
    print_table("A definition that grows", ["step", "1,000 times, ms", "4,000 times", "16,000 times"],
                [[job.name, *map(job.ms, job.commands)] for job in jobs["growth"]])
    print_jobs("Other work", jobs["others"], {})
    for job in jobs["scaling"]:
        print_scaling(job)


def main(build, documents, peer=""):
    start = time.monotonic()

    def tell(news):
        print(f"bench: {news}, after {time.monotonic() - start:.0f} s", file=sys.stderr)

    runs = int(os.environ.get("BENCH_RUNS", "3"))
    wanted = os.environ.get("BENCH_ONLY", "").split() or SECTIONS
    if runs < 1 or not set(wanted) <= set(SECTIONS):
        sys.exit(f"BENCH_RUNS is at least 1, and BENCH_ONLY takes some of: {' '.join(SECTIONS)}")
    patterns = os.environ.get("BENCH_GROK") or os.path.join(os.path.dirname(__file__), "grok.patterns")
    maker = Maker(os.path.abspath(build), os.path.abspath(patterns), shlex.split(peer))
    os.chdir(documents)
    jobs = {section: [] for section in SECTIONS}
    for section in wanted:
        jobs[section] = getattr(maker, section)()
        tell(f"checked {section}")
    for run in range(runs):
        for section in wanted:
            for job in jobs[section]:
                job.run()
        tell(f"finished run {run + 1} of {runs}")
    print(f"Medians over whole runs: {runs}. Processors: {os.cpu_count()}.")
    print_all(jobs, os.path.basename(maker.peer[0]) if maker.peer else None)


if __name__ == "__main__":
    if len(sys.argv) not in (3, 4):
        sys.exit(__doc__)
    main(*sys.argv[1:])
