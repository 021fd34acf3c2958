/* The settings. One table serves `set`, the options, `save`, help and completion. */
#ifndef SPANLAB_COMMAND_SETTINGS_H
#define SPANLAB_COMMAND_SETTINGS_H

#include "render/picture.h"
#include "text/reader.h"

#define AUTOMATIC SIZE_MAX

typedef struct {
    /* Each of these is the place of a word among the setting's choices. */
    unsigned format, offsets, lines, sort, paper, raw, color, pictures, fold, subsets;
    size_t page, threads; /* or AUTOMATIC */
    size_t memory;        /* SIZE_MAX is no limit */
    double timeout;       /* 0 is none */
    char encoding[64];    /* "" is detection */
} Settings;

typedef struct Setting {
    const char *name, *summary;
    const char *values; /* the choices between `|`, or how to write a value */
    size_t choice;      /* for a choice: the offset of its field */
    /* For the others. `parse` returns false for a value that it does not take. */
    bool (*parse)(Settings *settings, const char *value);
    const char *(*show)(const Settings *settings);
} Setting;

extern const Setting settings_table[];
extern const size_t settings_count;

Settings settings_default(void);
const Setting *setting_find(const char *name);
bool setting_is_switch(const Setting *setting);
Names setting_choices(const Setting *setting);
/* Fails, pointing at `where`, with the values it takes. */
void setting_assign(const Setting *setting, Settings *settings, const char *value, Range where);
/* As `set` reads it. */
const char *setting_value(const Setting *setting, const Settings *settings);

Decoding settings_decoding(const Settings *settings);
size_t settings_threads(const Settings *settings);

#endif
