/* The settled labels of one state that no other dominates, in order of falling profit. */
#ifndef ORIENTEERING_PROOF_COLUMNS_FRONT_H
#define ORIENTEERING_PROOF_COLUMNS_FRONT_H

#include <assert.h>

#include "proof/columns/neighbourhoods.h"

/* Forgetting a label is safe. It only lets through some labels that it would have dominated. */
#define FRONT_SIZE 48

typedef struct {
    double profit;
    Memory memory;
    int time;
} Settled;

typedef struct {
    int count;
    Settled labels[FRONT_SIZE];
} Front;

/*
 * Returns the label's rank, or -1 if it is dominated. Where labels come in order of time, an
 * earlier one is no longer worth keeping for its time alone, and `keeps_earlier` is false.
 */
static inline int front_add(Front *front, Settled label, bool keeps_earlier)
{
    int rank = 0;
    for (; rank < front->count && front->labels[rank].profit >= label.profit; rank++)
        if (!(front->labels[rank].memory & ~label.memory) && front->labels[rank].time <= label.time)
            return -1;

    Settled carried = label;
    int count = rank;
    for (int i = rank; i < front->count; i++) {
        Settled next = front->labels[i];
        assert(next.profit <= carried.profit);
        if (label.memory & ~next.memory || (keeps_earlier && next.time < label.time)) {
            front->labels[count++] = carried;
            carried = next;
        }
    }
    if (count < FRONT_SIZE)
        front->labels[count++] = carried;
    front->count = count;
    return rank;
}

/* Whether a label that ranks before `rank` is there by `time`. */
static inline bool front_has_earlier(const Front *front, int rank, int time)
{
    for (int i = 0; i < rank; i++)
        if (front->labels[i].time <= time)
            return true;
    return false;
}

#endif
