/* What Unicode says about scripts and libunistring does not know. */
#ifndef SPANLAB_TEXT_SCRIPT_TABLE_H
#define SPANLAB_TEXT_SCRIPT_TABLE_H

#include "text/charset.h"

/* `Latn` is `Latin`. A script with several codes has a row for each, the current one first. */
typedef struct {
    const char *code, *name;
} ScriptCode;

extern const ScriptCode script_codes[];
extern const size_t script_code_count;

/* Letters that are used with other scripts than their own, as the long vowel mark ー is Common and
 * yet written in both Hiragana and Katakana. */
typedef struct {
    LetterRange letters;
    const char *codes; /* between spaces */
} ScriptExtension;

extern const ScriptExtension script_extensions[];
extern const size_t script_extension_count;

#endif
