#include "postgres.h"

#include "common/hashfn.h"
#include "miscadmin.h"

#include "pg/input/value_set.h"

#define FIRST_SLOTS 64

/* Values are packed into blocks, each twice as large as the one before, between these sizes. */
#define FIRST_BLOCK_BYTES 1024
#define MAX_BLOCK_BYTES ((size_t)1 << 20)

typedef struct ValueBlock {
    struct ValueBlock *older;
    size_t used, size;
} ValueBlock;

static const void *keep_bytes(ValueSet *set, const void *bytes, size_t size)
{
    ValueBlock *block = set->newest;
    size_t header = MAXALIGN(sizeof(ValueBlock)), room = MAXALIGN(size);
    if (!block || block->used + room > block->size) {
        size_t usual = block ? Min(2 * block->size, MAX_BLOCK_BYTES) : FIRST_BLOCK_BYTES;
        block = call_alloc(set->call, 1, Max(usual, header + room));
        *block = (ValueBlock){set->newest, header, Max(usual, header + room)};
        set->newest = block;
    }
    block->used += room;
    return memcpy((char *)block + block->used - room, bytes, size);
}

/* The slot that holds the value, or the empty one in which it belongs. */
static int *slot_of(const ValueSet *set, SetValue value)
{
    for (uint32 probe = value.hash;; probe++) {
        int *slot = &set->slots[probe & (set->slot_count - 1)];
        if (*slot == 0)
            return slot;
        const SetValue *kept = &set->values[*slot - 1];
        if (kept->hash == value.hash && kept->size == value.size &&
            memcmp(kept->bytes, value.bytes, value.size) == 0)
            return slot;
    }
}

static void double_slots(ValueSet *set)
{
    call_free(set->call, set->slots);
    set->slot_count = Max(2 * set->slot_count, FIRST_SLOTS);
    set->slots = CALL_NEW(set->call, int, set->slot_count);
    for (int i = 0; i < set->count; i++) {
        *slot_of(set, set->values[i]) = i + 1;
        CHECK_FOR_INTERRUPTS();
    }
}

int value_set_add(ValueSet *set, const void *bytes, size_t size)
{
    if (2 * (uint32)set->count >= set->slot_count)
        double_slots(set);
    SetValue value = {bytes, (uint32)size, hash_bytes(bytes, (int)size)};
    int *slot = slot_of(set, value);
    if (*slot == 0) {
        CALL_RESERVE(set->call, set->values, set->capacity, set->count + 1);
        value.bytes = keep_bytes(set, bytes, size);
        set->values[set->count++] = value;
        *slot = set->count;
    }
    return *slot - 1;
}

void value_set_free(ValueSet *set)
{
    while (set->newest) {
        ValueBlock *block = set->newest;
        set->newest = block->older;
        call_free(set->call, block);
    }
    call_free(set->call, set->slots);
    call_free(set->call, set->values);
    *set = (ValueSet){.call = set->call};
}
