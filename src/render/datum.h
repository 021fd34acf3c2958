/* What a result says to programs, apart from any format: truths, numbers, texts, lists and records.
 * A datum points to its texts and does not copy them. */
#ifndef SPANLAB_RENDER_DATUM_H
#define SPANLAB_RENDER_DATUM_H

#include "debug/report.h"
#include "render/json.h"

typedef struct Datum Datum;
typedef struct Member Member;

/* Named values in order. A zeroed record is empty. */
typedef VEC(Member) Record;
typedef VEC(Datum) DatumList;

/* A zeroed datum is "unknown". */
struct Datum {
    enum {
        DATUM_UNKNOWN,
        DATUM_TRUTH,
        DATUM_NUMBER,
        DATUM_DIGITS,
        DATUM_TEXT,
        DATUM_LIST,
        DATUM_RECORD,
    } kind;
    union {
        bool truth;
        uint64_t number;
        const char *digits;
        struct {
            const void *bytes;
            size_t count;
        } text;
        DatumList list;
        Record record;
    };
};

struct Member {
    const char *key;
    Datum value;
};

#define UNKNOWN_DATUM ((Datum){.kind = DATUM_UNKNOWN})

Datum datum_truth(bool truth);
Datum datum_number(uint64_t number);
/* A natural number of any size, in decimal. */
Datum datum_digits(const char *digits);
Datum datum_text(const char *text);
Datum datum_texts(const Names *texts);
Datum datum_list(DatumList list);
Datum datum_record(Record record);
void record_add(Record *record, const char *key, Datum value);

/* All the text of a document. */
Datum datum_document(const Text *document);
Datum datum_position(const Text *text, Pos position, Offsets offsets);
/* As a row of a listing: `start`, `end` and `text` for each assigned variable. A variable that is
 * still open has `start` alone. */
Datum datum_mapping(const Variables *variables, const Text *text, const Span *mapping,
                    Offsets offsets);
/* The same for a mapping with lists: a list of those for each variable that has any. */
Datum datum_lists(const Variables *variables, const Text *text, Mapping mapping, Offsets offsets);
/* A record for each row, with the header's cells as keys. */
DatumList table_records(const Table *table);
/* A record for each block of a report; spanlab(1) gives their keys. */
Datum datum_report(const Report *report, Offsets offsets);

void json_datum(JsonWriter *writer, const Datum *datum);

#endif
