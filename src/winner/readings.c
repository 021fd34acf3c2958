#include "winner/readings.h"

typedef struct {
    LetterClass class;
    Finding behinds[];
} ReadingKey;

Readings readings_new(const Survey *survey) {
    return (Readings){.class_count = survey->classes.count, .home = region_current()};
}

void readings_clear(Readings *readings) {
    region_release(readings->region);
    *readings = (Readings){.class_count = readings->class_count, .home = readings->home};
}

Reading reading_of(Readings *readings, LetterClass class, const Findings *behinds) {
    if (behinds->count == 0)
        return (Reading) class;
    Region *outer = region_enter(readings->home);
    if (readings->region == NULL)
        readings->region = region_child();
    region_enter(readings->region);
    readings->key.count = 0;
    put_bytes(&readings->key, &class, sizeof class);
    put_bytes(&readings->key, behinds->at, behinds->count * sizeof(Finding));
    const uint32_t id = intern(&readings->table, readings->key.at, readings->key.count);
    region_enter(outer);
    return (Reading)(readings->class_count + id);
}

Mark reading_parts(const Readings *readings, Reading reading) {
    if (reading < readings->class_count)
        return (Mark){.letter = (LetterClass)reading};
    const InternedKey *stored = &readings->table.keys.at[reading - readings->class_count];
    const ReadingKey *key = stored->key;
    return (Mark){key->class, key->behinds, (stored->size - sizeof *key) / sizeof(Finding)};
}
