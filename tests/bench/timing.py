"""Times whole processes side by side, and prints Markdown tables."""

import math
import shlex
import statistics
import subprocess
import sys
import time

REFUSED = 77  # see peer.h
TIMED_OUT = 124
# Within one run a short command is repeated, until it has had so much time or so many turns.
ENOUGH_SECONDS = 0.06
MOST_TURNS = 5


def once(command):
    """The seconds that it takes; infinite for a peer that refuses the job or is stopped."""
    start = time.perf_counter()
    ended = subprocess.run(command, stdout=subprocess.DEVNULL, stderr=subprocess.PIPE, check=False)
    seconds = time.perf_counter() - start
    if ended.returncode in (REFUSED, TIMED_OUT):
        return math.inf
    if ended.returncode != 0:
        sys.exit(f"{shlex.join(command)[:300]} ended with status {ended.returncode}\n{ended.stderr.decode()}")
    return seconds


class Job:
    """One piece of work, with a command for each way to do it. `notes` are cells for its row."""

    def __init__(self, name, commands, **notes):
        self.name = name
        self.commands = commands
        self.notes = notes
        self.runs = []  # for each whole run, the seconds of each command

    def run(self):
        times = {who: [] for who in self.commands}
        for _ in range(MOST_TURNS):
            for who, command in self.commands.items():
                if self.runs and math.isinf(self.runs[0][who]):
                    times[who] = [math.inf]
                elif sum(times[who]) < ENOUGH_SECONDS:
                    times[who].append(once(command))
        self.runs.append({who: statistics.median(own) for who, own in times.items()})

    def seconds(self, who):
        return statistics.median(run[who] for run in self.runs)

    def ms(self, who):
        seconds = self.seconds(who)
        return "none" if math.isinf(seconds) else f"{seconds * 1000:.1f}"

    def ratio(self, slower, faster):
        return statistics.median(run[slower] / run[faster] for run in self.runs)

    def beside(self, peer):
        """A peer's time, and how many times spanlab's that is."""
        if math.isinf(self.seconds(peer)):
            return "none"
        return f"{self.ms(peer)} ({self.ratio(peer, 'spanlab'):.2f}×)"


def mean_ratio(jobs, peer, ours):
    """Each whole run has a geometric mean. Gives the median of those, their range, and the worst job."""
    done = [job for job in jobs if not math.isinf(job.seconds(peer))]
    if not done:
        return "none"
    means = [statistics.geometric_mean(job.runs[run][peer] / job.runs[run][ours] for job in done)
             for run in range(len(done[0].runs))]
    text = f"**{statistics.median(means):.2f}×** ({min(means):.2f}–{max(means):.2f})"
    if len(done) < len(jobs):
        text += f" over {len(done)}"
    if len(done) > 1:
        text += f", least {min(job.ratio(peer, ours) for job in done):.2f}×"
    return text


def print_table(title, heading, rows):
    if not rows:
        return
    print(f"\n### {title}\n")
    for cells in [heading, ["---"] * len(heading), *rows]:
        print("| " + " | ".join(str(cell).replace("|", "\\|") for cell in cells) + " |")
