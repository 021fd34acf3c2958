#include "session/settings.h"

#include "base/file.h"
#include "base/portable.h"
#include "syntax/grok_library.h"
#include "text/spelling.h"

#include <ctype.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

enum { LEAST_MEMORY = 64 * 1024, MOST_THREADS = 1024 };

/* A number that is not negative; `*unit` gets what follows it. */
static bool parse_amount(const char *value, double *amount, const char **unit) {
    char *end;
    *amount = strtod(value, &end);
    *unit = end + strspn(end, " ");
    return (isdigit((unsigned char)value[0]) || value[0] == '.') && end != value && *amount < 1e18;
}

static bool parse_count(const char *value, size_t *count, size_t least, size_t most) {
    const bool automatic = text_equal(value, "auto");
    const size_t digits = strspn(value, "0123456789");
    const size_t number = (size_t)strtoull(value, NULL, 10);
    if (!automatic &&
        (digits == 0 || digits > 18 || value[digits] != '\0' || number < least || number > most))
        return false;
    *count = automatic ? AUTOMATIC : number;
    return true;
}

static const char *count_text(size_t count) {
    return count == AUTOMATIC ? "auto" : textf("%zu", count);
}

static bool parse_page(Settings *settings, const char *value) {
    return parse_count(value, &settings->page, 0, SIZE_MAX);
}

static const char *show_page(const Settings *settings) {
    return count_text(settings->page);
}

static bool parse_threads(Settings *settings, const char *value) {
    return parse_count(value, &settings->threads, 1, MOST_THREADS);
}

static const char *show_threads(const Settings *settings) {
    return count_text(settings->threads);
}

static bool parse_seed(Settings *settings, const char *value) {
    size_t seed;
    if (!parse_count(value, &seed, 0, SIZE_MAX - 1))
        return false;
    settings->seed = seed == AUTOMATIC ? AUTOMATIC_SEED : seed;
    return true;
}

static const char *show_seed(const Settings *settings) {
    return count_text(settings->seed == AUTOMATIC_SEED ? AUTOMATIC : (size_t)settings->seed);
}

static bool means_no_limit(const char *value) {
    return text_equal(value, "none") || text_equal(value, "off") || text_equal(value, "0");
}

static const char memory_units[] = "KMGT";

static bool parse_memory(Settings *settings, const char *value) {
    double amount;
    const char *unit;
    if (means_no_limit(value)) {
        settings->memory = SIZE_MAX;
        return true;
    }
    if (!parse_amount(value, &amount, &unit))
        return false;
    const char *letter = *unit == '\0' ? NULL : strchr(memory_units, toupper((unsigned char)*unit));
    for (ptrdiff_t i = 0; letter != NULL && i <= letter - memory_units; i++)
        amount *= 1024;
    if (letter != NULL)
        unit++;
    if ((*unit != '\0' && !text_equal(unit, "B") && !text_equal(unit, "iB")) ||
        amount < LEAST_MEMORY || amount > (double)(SIZE_MAX / 4))
        return false;
    settings->memory = (size_t)amount;
    return true;
}

/* In the largest unit that divides it. */
static const char *show_memory(const Settings *settings) {
    size_t amount = settings->memory;
    if (amount == SIZE_MAX)
        return "none";
    size_t divisions = 0;
    for (; amount % 1024 == 0 && memory_units[divisions] != '\0'; divisions++)
        amount /= 1024;
    if (divisions == 0)
        return textf("%zu", amount);
    return textf("%zu%c", amount, memory_units[divisions - 1]);
}

static bool parse_timeout(Settings *settings, const char *value) {
    static const struct {
        const char *name;
        double seconds;
    } units[] = {{"", 1}, {"s", 1}, {"ms", 0.001}, {"m", 60}, {"min", 60}, {"h", 3600}};
    double amount = 0;
    const char *unit = "";
    if (!means_no_limit(value) && !parse_amount(value, &amount, &unit))
        return false;
    for (size_t i = 0; i < COUNT_OF(units); i++)
        if (text_equal(unit, units[i].name)) {
            settings->timeout = amount * units[i].seconds;
            return true;
        }
    return false;
}

static const char *show_timeout(const Settings *settings) {
    return settings->timeout > 0 ? textf("%gs", settings->timeout) : "none";
}

static bool parse_encoding(Settings *settings, const char *value) {
    if (text_equal(value, "auto"))
        value = "";
    else if (strlen(value) >= sizeof settings->encoding || !encoding_is_known(value))
        return false;
    memcpy(settings->encoding, value, strlen(value) + 1);
    return true;
}

static const char *show_encoding(const Settings *settings) {
    return settings->encoding[0] == '\0' ? "auto" : quoted(settings->encoding);
}

/* The paths are kept absolute, so that a saved session finds them from any directory. */
static bool parse_patterns(Settings *settings, const char *value) {
    char directory[sizeof settings->patterns];
    const bool has_directory = getcwd(directory, sizeof directory) != NULL &&
                               strchr(directory, ':') == NULL &&
                               text_equal(directory, utf8_repair(directory));
    Names paths = grok_paths(value);
    EACH (path, paths) {
        *path = path_expand(*path);
        if (**path != '/' && has_directory)
            *path = textf("%s/%s", directory, *path);
    }
    value = text_join(paths.at, paths.count, ":");
    if (strlen(value) >= sizeof settings->patterns)
        return false;
    memcpy(settings->patterns, value, strlen(value) + 1);
    return true;
}

static const char *show_patterns(const Settings *settings) {
    return quoted(settings->patterns);
}

static bool parse_letters(Settings *settings, const char *value) {
    Lexer lexer = lexer_new(source_new(NULL, utf8_repair(value), strlen(utf8_repair(value)), 1));
    const char *spelling = parse_alphabet(&lexer);
    if (!lex_at_end(&lexer))
        return false;
    memcpy(settings->alphabet, spelling, strlen(spelling) + 1);
    return true;
}

static const char *show_letters(const Settings *settings) {
    return textf("%s", settings->alphabet);
}

#define SWITCH(name) "off|on", .kind = SETTING_SWITCH, .field = offsetof(Settings, name)
#define CHOICE(name) .kind = SETTING_CHOICE, .field = offsetof(Settings, name)
#define VALUE(name) .kind = SETTING_VALUE, .parse = parse_##name, .show = show_##name

const Setting settings_table[] = {
    {"format", "how results are written", "table|csv|jsonl|json", CHOICE(format)},
    {"offsets", "positions: letters from 1, letters from 0, or UTF-8 bytes from 0",
     "paper|chars|bytes", CHOICE(offsets)},
    {"page", "mappings a page; 0 is all, and auto is 20 on a terminal", "a number, or auto",
     VALUE(page)},
    {"lines", "take each line as a document of its own", SWITCH(lines)},
    {"sort", "order mappings by their spans, variable by variable", SWITCH(sort)},
    {"engine", "the fast engine, or the paper's Algorithm 1", "auto|paper", CHOICE(engine)},
    {"alphabet", "the letters of the documents that questions range over, and that pictures show",
     "a string of letters, a class, or all", VALUE(letters), .read = read_alphabet},
    {"encoding", "how files are decoded", "auto, or a name from `iconv -l`", VALUE(encoding)},
    {"raw", "keep byte-order marks and line ends, and detect and unpack nothing", SWITCH(raw)},
    {"patterns", "where grok() finds its definitions", "files or folders, with : between them",
     VALUE(patterns), .takes_paths = true},
    {"memory", "the budget of one command", "a size from 64K on, such as 512M or 4G, or none",
     VALUE(memory)},
    {"timeout", "the time limit of one command", "a time such as 500ms, 10s or 2m, or none",
     VALUE(timeout)},
    {"threads", "threads for listing and counting; auto is the cores available",
     "a number from 1 to 1024, or auto", VALUE(threads)},
    {"seed", "what `sample` draws by; auto is another each time", "a number, or auto", VALUE(seed)},
    {"color", "colours; auto honours NO_COLOR", "auto|always|never", CHOICE(color)},
    {"pictures", "how `draw` draws in the terminal", "auto|text|kitty|iterm|table",
     CHOICE(pictures)},
    {"arrows", "a legend for the arrows on which a search falls back, or each of them",
     "summary|all", CHOICE(arrows)},
    {"fold", "draw a chain of letters as one word", SWITCH(fold)},
    {"subsets", "draw the states of `det` with their subsets", SWITCH(subsets)},
};
const size_t settings_count = COUNT_OF(settings_table);

Settings settings_default(void) {
    return (Settings){.alphabet = "all",
                      .fold = true,
                      .seed = AUTOMATIC_SEED,
                      .page = AUTOMATIC,
                      .threads = AUTOMATIC,
                      .memory = (size_t)1 << 30};
}

const Setting *setting_find(const char *name) {
    for (size_t i = 0; i < settings_count; i++)
        if (text_equal(settings_table[i].name, name))
            return &settings_table[i];
    return NULL;
}

Names setting_choices(const Setting *setting) {
    Names choices = {0};
    for (const char *rest = setting->values; setting->kind != SETTING_VALUE && *rest != '\0';) {
        const size_t length = strcspn(rest, "|");
        PUSH(choices, text_copy(rest, length));
        rest += length + (rest[length] == '|');
    }
    return choices;
}

_Static_assert(sizeof(Format) == sizeof(unsigned), "a choice is stored as an unsigned");

/* A switch or a choice is the place of a word among the setting's choices. */
static void store_choice(const Setting *setting, Settings *settings, unsigned place) {
    void *field = (char *)settings + setting->field;
    if (setting->kind == SETTING_SWITCH)
        *(bool *)field = place != 0;
    else
        memcpy(field, &place, sizeof place);
}

static unsigned stored_choice(const Setting *setting, const Settings *settings) {
    const void *field = (const char *)settings + setting->field;
    if (setting->kind == SETTING_SWITCH)
        return *(const bool *)field ? 1 : 0;
    unsigned place;
    memcpy(&place, field, sizeof place);
    return place;
}

void setting_assign(const Setting *setting, Settings *settings, const char *value, Range where) {
    if (setting->kind == SETTING_VALUE && setting->parse(settings, value))
        return;
    const Names choices = setting_choices(setting);
    for (unsigned i = 0; i < choices.count; i++)
        if (text_equal(choices.at[i], value)) {
            store_choice(setting, settings, i);
            return;
        }
    fail_at(where, "%s cannot be `%s`; it takes %s%s", setting->name, abbreviated(value, 40),
            choices.count > 0 ? text_join(choices.at, choices.count, ", ") : setting->values,
            did_you_mean(value, &choices));
}

const char *setting_value(const Setting *setting, const Settings *settings) {
    if (setting->kind == SETTING_VALUE)
        return setting->show(settings);
    return setting_choices(setting).at[stored_choice(setting, settings)];
}

Allowance settings_allowance(const Settings *settings) {
    return (Allowance){.bytes = settings->memory, .seconds = settings->timeout};
}

Presentation settings_presentation(const Settings *settings) {
    return (Presentation){settings->format, settings->color, settings->pictures};
}

const CharSet *settings_alphabet(const Settings *settings) {
    return alphabet_letters(settings->alphabet);
}

Decoding settings_decoding(const Settings *settings) {
    return (Decoding){.encoding =
                          settings->encoding[0] == '\0' ? NULL : textf("%s", settings->encoding),
                      .raw = settings->raw,
                      .byte_offsets = settings->offsets == OFFSETS_BYTES};
}

size_t settings_threads(const Settings *settings) {
    return settings->threads == AUTOMATIC ? machine_processors() : settings->threads;
}
