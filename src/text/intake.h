/* The bytes of a file, a pipe or some memory, unpacked if they are gzip. Reading never waits; a
 * caller that has nothing else to do waits with intake_wait(). */
#ifndef SPANLAB_TEXT_INTAKE_H
#define SPANLAB_TEXT_INTAKE_H

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

typedef struct Intake Intake;

/* Both live as long as the current region, and keep the name for messages. The descriptor and the
 * memory stay the caller's. Without `unpack`, gzip is passed on as it is. */
Intake *intake_of_descriptor(int fd, const char *name, bool unpack);
Intake *intake_of_memory(const void *bytes, size_t count, const char *name, bool unpack);

/* Gives what has arrived and fits. That is nothing if the input has ended, if its writer is slow,
 * or if what follows is damaged. */
size_t intake_read(Intake *intake, void *out, size_t capacity);
/* Whether a read has found the end of an undamaged input. */
bool intake_has_ended(const Intake *intake);
/* After a read that gave nothing: whether another would be as vain. */
bool intake_would_block(const Intake *intake);
/* Waits until reading is worth another try. Fails if what follows is damaged, so that error comes
 * only once all before it has been dealt with. */
void intake_wait(Intake *intake);
/* The same for a limited time, and damage is no error yet. Says whether the wait was of use. */
bool intake_wait_briefly(Intake *intake, int milliseconds);
/* The number of bytes that it will give, if that is known beforehand; otherwise 0. */
uint64_t intake_size_hint(const Intake *intake);

/* ---- Copying on several threads ----
 *
 * Copying a file from the system's cache takes as long as a fast search of it. But the bytes of a
 * plain file can be fetched in any order, before the intake has come to them. */

#define NO_OFFSET UINT64_MAX

/* Bytes of the input from an offset on, in the caller's memory. */
typedef struct {
    uint64_t offset;
    const uint8_t *bytes;
    size_t count;
} Fetched;

/* The offset of what the next read gives; NO_OFFSET if bytes cannot be fetched ahead. */
uint64_t intake_offset(const Intake *intake);
/* Any thread may call this at any time, once an offset has been told. It never fails, but may fetch
 * less than there is. */
Fetched intake_fetch(const Intake *intake, uint64_t offset, uint8_t *out, size_t capacity);
/* If the next read is from that offset into that very place, it has nothing left to copy. Any other
 * read ignores the offer. */
void intake_offer(Intake *intake, Fetched fetched);
/* Ends an offer, and says whether it was accepted. */
bool intake_end_offer(Intake *intake);

#endif
