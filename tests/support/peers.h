/* The real backtrackers, PCRE2 and Oniguruma, as oracles. Only the tests link them. */
#ifndef SPANLAB_TESTS_PEERS_H
#define SPANLAB_TESTS_PEERS_H

#include "priority/pick.h"
#include "text/text.h"

typedef struct Peer Peer;

/* PCRE2 in UTF mode with shared names allowed, or Oniguruma with Ruby's syntax in UTF-8. NULL if
 * the engine refuses the regex. It lives as long as the current region. */
Peer *peer_new(Dialect dialect, const char *regex);

/* Whether they are PCRE2 10.42 and Oniguruma 6.9.8, whose every quirk the dialects follow. */
bool peers_are_the_dialects_versions(void);

/* Each has a span for each of some variables: `match` is the whole match, `_1` is group 1, and any
 * other name is the first group of that name that is set. */
typedef VEC(const Span *) PeerMappings;

/* Appends what first() or each() must give, in order. False if the engine gave up. */
bool peer_pick(Peer *peer, Pick pick, const Text *text, const Variables *variables,
               PeerMappings *out);
/* Appends every way in which PCRE2 can match anywhere in the text, or with `whole` from its start
 * to its end, found by a callout before (*F). Repeats are left in. False if the engine gave up. */
bool peer_all_ways(Peer *peer, bool whole, const Text *text, const Variables *variables,
                   PeerMappings *out);

/* As in "x=(0,2) y=(2,2)", in bytes from 0, for comparing and for messages. */
const char *peer_mapping_text(const Variables *variables, const Span *mapping);

/* A regex that both engines read alike, over the letters of random_subject(). It has laziness,
 * empty rounds, atomic groups, nested look-around and plain groups. An engine may refuse its
 * look-behind. */
const char *random_real_regex(int depth);
/* Over a, b, c, é, a space and a newline. */
const char *random_subject(int longest);

#endif
