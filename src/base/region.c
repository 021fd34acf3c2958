/* A region is a list of blocks from malloc(), which are all freed together.
 *
 * Small objects are cut one after another from a block called a slab, so that allocating is little
 * more than an addition. Each new slab is as large as the region so far, up to a bound: a small
 * region stays small, and a large one seldom calls malloc(). A large object has a block to itself,
 * so that a growing vector can use realloc() and leaves no old copies behind.
 *
 * Taking a block is also the moment to check the budget and to poll the task. That is why a loop
 * which allocates can be interrupted without any code of its own.
 *
 * A region may hold others in two ways. A child goes with its parent at the latest, which is what
 * frees temporary memory after a failure. A dependency is a counted reference, by which a
 * definition keeps alive the definitions that it was built from. */
#include "base/region.h"

#include "base/portable.h"

#include <stdalign.h>
#include <stdatomic.h>
#include <stdlib.h>
#include <string.h>

#if defined(__has_feature)
#if __has_feature(address_sanitizer)
#define ONE_BLOCK_AN_OBJECT 1
#endif
#endif

/* Objects from this size on get a block of their own; under AddressSanitizer all do. */
#if defined(__SANITIZE_ADDRESS__) || defined(ONE_BLOCK_AN_OBJECT)
enum { OWN_BLOCK_SIZE = 1 };
#else
enum { OWN_BLOCK_SIZE = 2048 };
#endif
enum {
    FIRST_SLAB = 4096,
    LARGEST_SLAB = 256 * 1024,
    ALIGNMENT = 8,
    HUGE_PAGE = 2 << 20,
};

/* The header of a block; its objects follow. */
typedef struct Block {
    alignas(max_align_t) struct Block *next;
    struct Block **link; /* what points here, so that a block can move */
    Region *owner;
} Block;

typedef struct Deferred {
    void (*action)(void *);
    void *data;
    struct Deferred *next;
} Deferred;

struct Region {
    Context *context;
    Block *blocks;
    char *slab;       /* the unused end of the latest slab */
    size_t slab_left; /* its size */
    size_t size;      /* of all blocks */
    size_t references;
    Deferred *deferred;
    Region *children;
    Region *sibling; /* the next child of the same parent, or the next doomed region */
    Region **link;   /* what points here in the parent's list; NULL without a parent */
    bool exempt;     /* from the budget */
};

static _Thread_local Region *current;

/* ---- Allocating ---- */

static _Noreturn void fail_out_of_memory(void) {
    fail_exhausted(FAULT_MEMORY, "the machine has no more memory to give", "");
}

/* Serves memory_fail_at_allocation(). */
static void count_allocation(Context *context) {
    if (countdown_strikes(&context->allocations_until_failure))
        fail_out_of_memory();
}

static void check_room(const Region *region, size_t more) {
    task_poll();
    if (region->exempt) {
        /* A system that overcommits would kill the process rather than refuse the memory. */
        const size_t most = machine_memory() / 4 * 3;
        if (more > most || region->size > most - more)
            fail_out_of_memory();
    } else {
        budget_require(more);
    }
}

static void charge(Region *region, size_t more) {
    region->size += more;
    if (!region->exempt)
        atomic_fetch_add(&region->context->memory_in_use, more);
}

/* Large blocks are documents and tables, which are read all over. */
static void advise_system(Block *block, size_t size) {
    if (size >= HUGE_PAGE)
        prefer_huge_pages(block, sizeof(Block) + size);
}

static void *new_block(Region *region, size_t size, bool zeroed) {
    check_room(region, size);
    Block *block = zeroed ? calloc(1, sizeof(Block) + size) : malloc(sizeof(Block) + size);
    if (block == NULL)
        fail_out_of_memory();
    charge(region, size);
    advise_system(block, size);
    *block = (Block){.next = region->blocks, .link = &region->blocks, .owner = region};
    if (block->next != NULL)
        block->next->link = &block->next;
    region->blocks = block;
    return block + 1;
}

static void *take(size_t size, bool zeroed) {
    Region *region = current;
    count_allocation(region->context);
    size = MAX(size, 1);
    if (size >= OWN_BLOCK_SIZE)
        return new_block(region, size, zeroed);
    size = (size + ALIGNMENT - 1) / ALIGNMENT * ALIGNMENT;
    if (size > region->slab_left) {
        const size_t slab_size = MIN(MAX(region->size, FIRST_SLAB), LARGEST_SLAB);
        region->slab = new_block(region, slab_size, false);
        region->slab_left = slab_size;
    }
    void *object = region->slab;
    region->slab += size;
    region->slab_left -= size;
    return zeroed ? memset(object, 0, size) : object;
}

/* The bound leaves room to add a header, or to round up, without overflow. */
static size_t total_size(size_t count, size_t size) {
    size_t total;
    if (__builtin_mul_overflow(count, size, &total) || total > SIZE_MAX / 2)
        fail_out_of_memory();
    return total;
}

void *allocate(size_t count, size_t size) {
    return take(total_size(count, size), true);
}

void *duplicate(const void *data, size_t count, size_t size) {
    void *copy = take(total_size(count, size), false);
    return count == 0 ? copy : memcpy(copy, data, count * size);
}

void *reallocate(void *block, size_t old_size, size_t new_size) {
    INVARIANT(new_size >= old_size);
    new_size = total_size(new_size, 1);
    if (block == NULL || old_size < OWN_BLOCK_SIZE) {
        void *larger = take(new_size, false);
        return block == NULL ? larger : memcpy(larger, block, old_size);
    }
    Block *header = (Block *)block - 1;
    count_allocation(header->owner->context);
    check_room(header->owner, new_size - old_size);
    header = realloc(header, sizeof(Block) + new_size);
    if (header == NULL)
        fail_out_of_memory();
    charge(header->owner, new_size - old_size);
    advise_system(header, new_size);
    *header->link = header;
    if (header->next != NULL)
        header->next->link = &header->next;
    return header + 1;
}

/* ---- The life of a region ---- */

Region *region_new(Context *context) {
    count_allocation(context);
    Region *region = calloc(1, sizeof(Region));
    if (region == NULL)
        fail_out_of_memory();
    region->context = context;
    region->references = 1;
    return region;
}

Region *region_child(void) {
    Region *child = region_new(current->context);
    child->sibling = current->children;
    child->link = &current->children;
    if (child->sibling != NULL)
        child->sibling->link = &child->sibling;
    current->children = child;
    return child;
}

static void release_slot(void *slot) {
    region_release(*(Region **)slot);
}

Region *region_shared(void) {
    /* The slot comes first, so that no failure can leave the region without an owner. */
    Region **slot = NEW(Region *);
    region_defer(release_slot, slot);
    *slot = region_new(context_current());
    return *slot;
}

Region *region_retain(Region *region) {
    region->references++;
    return region;
}

/* Takes the region out of its parent's list, if it is in one. */
static void disown(Region *region) {
    if (region->link == NULL)
        return;
    *region->link = region->sibling;
    if (region->sibling != NULL)
        region->sibling->link = region->link;
    region->link = NULL;
    region->sibling = NULL;
}

/* Regions that wait to be freed. A long chain of dependencies must not become deep recursion. */
typedef struct {
    const Context *context; /* of them all; NULL while none is being freed */
    Region *first;
} DoomedRegions;

static _Thread_local DoomedRegions doomed;

static void free_region(Region *region) {
    for (const Deferred *entry = region->deferred; entry != NULL; entry = entry->next)
        entry->action(entry->data);
    while (region->children != NULL) {
        Region *child = region->children;
        disown(child); // NOLINT(clang-analyzer-unix.Malloc): it leaves `children`, through its link
        region_release(child);
    }
    for (Block *block = region->blocks, *next; block != NULL; block = next) {
        next = block->next;
        free(block);
    }
    if (!region->exempt)
        atomic_fetch_sub(&region->context->memory_in_use, region->size);
    free(region);
}

void region_release(Region *region) {
    if (region == NULL || --region->references > 0)
        return;
    disown(region);
    if (doomed.context == region->context) {
        region->sibling = doomed.first; /* the call further up this stack will get to it */
        doomed.first = region;
        return;
    }
    /* A region of another context cannot wait, since that context may be gone by then. */
    const DoomedRegions outer = doomed;
    doomed = (DoomedRegions){region->context, region};
    while (doomed.first != NULL) {
        Region *next = doomed.first;
        doomed.first = next->sibling;
        free_region(next);
    }
    doomed = outer;
}

Region *region_enter(Region *region) {
    Region *before = current;
    current = region;
    return before;
}

Region *region_current(void) {
    return current;
}

Context *context_current(void) {
    return current->context;
}

size_t region_size(const Region *region) {
    return region->size;
}

void region_defer(void (*action)(void *), void *data) {
    Deferred *entry = NEW(Deferred);
    *entry = (Deferred){.action = action, .data = data, .next = current->deferred};
    current->deferred = entry;
}

static void release_dependency(void *other) {
    region_release(other);
}

void region_depend_on(Region *other) {
    region_defer(release_dependency, other); /* first, since it can fail */
    region_retain(other);
}

Scratch scratch_begin(void) {
    Region *inner = region_child();
    return (Scratch){.inner = inner, .outer = region_enter(inner)};
}

void scratch_end(Scratch scratch) {
    region_enter(scratch.outer);
    region_release(scratch.inner);
}

void region_exempt(Region *region) {
    if (!region->exempt)
        atomic_fetch_sub(&region->context->memory_in_use, region->size);
    region->exempt = true;
}

Region *region_for_document(void) {
    Region *region = region_child();
    region_exempt(region);
    return region;
}

uint64_t memory_fail_at_allocation(uint64_t nth) {
    return atomic_exchange(&current->context->allocations_until_failure, nth);
}
