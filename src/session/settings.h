/* The settings. One table serves `set`, the options, `save`, help and completion. */
#ifndef SPANLAB_SESSION_SETTINGS_H
#define SPANLAB_SESSION_SETTINGS_H

#include "render/present.h"
#include "session/alphabet.h"
#include "text/reader.h"

#define AUTOMATIC SIZE_MAX
#define AUTOMATIC_SEED UINT64_MAX

typedef enum { ENGINE_AUTO, ENGINE_PAPER } EngineChoice;
typedef enum { ARROWS_SUMMARY, ARROWS_ALL } ArrowsChoice;

typedef struct {
    Format format;
    Offsets offsets;
    EngineChoice engine;
    ColorChoice color;
    PictureChoice pictures;
    ArrowsChoice arrows;
    bool lines, sort, raw, fold, subsets;
    size_t page, threads;                /* or AUTOMATIC */
    size_t memory;                       /* SIZE_MAX is no limit */
    uint64_t seed;                       /* or AUTOMATIC_SEED */
    double timeout;                      /* 0 is none */
    char encoding[64];                   /* "" is detection */
    char patterns[8192];                 /* absolute paths between colons */
    char alphabet[LONGEST_ALPHABET + 1]; /* as parse_alphabet() spells it */
} Settings;

typedef struct Setting {
    const char *name, *summary;
    const char *values; /* the words between `|`, or how to write a value */
    enum {
        SETTING_SWITCH, /* a bool */
        SETTING_CHOICE, /* an enum, whose constants are in the order of the words */
        SETTING_VALUE,  /* anything else */
    } kind;
    bool takes_paths; /* the value is paths to be read, between colons */
    size_t field;     /* of a switch or a choice: its offset in Settings */
    /* Of a value. `parse` returns false for one that it does not take. */
    bool (*parse)(Settings *settings, const char *value);
    const char *(*show)(const Settings *settings);
    /* For a value with a syntax of its own: reads it after `set`, as `parse` takes it. Or NULL. */
    const char *(*read)(Lexer *lexer);
} Setting;

extern const Setting settings_table[];
extern const size_t settings_count;

Settings settings_default(void);
const Setting *setting_find(const char *name);
/* The words that a switch or a choice takes; none for a value. */
Names setting_choices(const Setting *setting);
/* Fails, pointing at `where`, with the values it takes. */
void setting_assign(const Setting *setting, Settings *settings, const char *value, Range where);
/* As `set` reads it. */
const char *setting_value(const Setting *setting, const Settings *settings);

/* The settings as the lower layers take them. */
Allowance settings_allowance(const Settings *settings);
Presentation settings_presentation(const Settings *settings);
const CharSet *settings_alphabet(const Settings *settings);
Decoding settings_decoding(const Settings *settings);
size_t settings_threads(const Settings *settings);

#endif
