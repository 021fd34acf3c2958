/* Memory. Every allocation belongs to a region, and lives until the region is released.
 *
 * Each thread has a current region, in which allocate() works. An object that outlives a call and
 * grows later enters its own region for the time of each method. A region serves one thread at a
 * time. Allocation never returns NULL: past the budget it fails (see budget.h). */
#ifndef SPANLAB_BASE_REGION_H
#define SPANLAB_BASE_REGION_H

#include "base/budget.h"

typedef struct Region Region;

/* A region with one reference and no owner, under the limits of this context. */
Region *region_new(Context *context);
/* A region that goes with the current one, unless it is released earlier. */
Region *region_child(void);
/* A region that the current one keeps alive, and that others may retain beyond it. */
Region *region_shared(void);
/* Adds a reference. References are not atomic: one thread at a time may change them. */
Region *region_retain(Region *region);
/* Drops a reference; the last one runs the deferred actions and frees all. Accepts NULL. */
void region_release(Region *region);
/* Makes `region` the current one, and returns the one before. */
Region *region_enter(Region *region);
/* NULL on a thread that has entered none. */
Region *region_current(void);
/* The bytes that it has taken from the machine, without its children's. */
size_t region_size(const Region *region);

/* Keeps `other` alive as long as the current region. */
void region_depend_on(Region *other);
/* Calls `action`, which must not fail, when the current region is freed: the latest first. */
void region_defer(void (*action)(void *), void *data);

/* Temporary memory: what is allocated between the two calls is freed by the second. If a failure
 * skips that call, the memory goes with the outer region. */
typedef struct {
    Region *inner, *outer;
} Scratch;
Scratch scratch_begin(void);
void scratch_end(Scratch scratch);

/* Zeroed memory for `count` objects, aligned for any integer, pointer or double. */
void *allocate(size_t count, size_t size) __attribute__((returns_nonnull));
/* A copy of `count` objects. */
void *duplicate(const void *data, size_t count, size_t size) __attribute__((returns_nonnull));
/* Grows a block, or makes one from NULL. `old_size` must be the size that it was last given. The
 * new part is not zeroed. A large block stays in its region; a small one moves to the current one.
 */
void *reallocate(void *block, size_t old_size, size_t new_size) __attribute__((returns_nonnull));

#define NEW(Type) ((Type *)allocate(1, sizeof(Type)))
#define NEW_ARRAY(Type, count) ((Type *)allocate(count, sizeof(Type)))

/* The region is bounded by the machine's memory, not by the budget. */
void region_exempt(Region *region);
/* A child region for text that the user brought, and so exempt. */
Region *region_for_document(void);

/* For tests: the nth allocation from now fails (0: none). Returns what was left of the last. */
uint64_t memory_fail_at_allocation(uint64_t nth);

#endif
