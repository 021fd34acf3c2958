/* The history of commands. It lasts in a file that several REPLs may append to at once. Trouble
 * with that file is not the user's concern, so none of these fails or reports any. */
#ifndef SPANLAB_REPL_HISTORY_H
#define SPANLAB_REPL_HISTORY_H

/* The entries live in the current region, which must outlast the prompt. */
void history_load(void);
/* Skips a blank entry, and one that repeats the last. */
void history_record(const char *entry);
/* Readline edits a recalled entry in place. This makes each what it was when it was entered. */
void history_undo_edits(void);

#endif
