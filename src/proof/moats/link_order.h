/* The order in which growth first looks at the links. */
#ifndef ORIENTEERING_PROOF_MOATS_LINK_ORDER_H
#define ORIENTEERING_PROOF_MOATS_LINK_ORDER_H

#include "proof/moats/moats.h"

/* A link while it waits to be filled. */
typedef struct {
    double due;
    int next_parked[2];
} Wait;

typedef struct {
    uint32_t key;
    int link;
} Turn;

/* Sorts the links by due time, to about six digits. The result lies in buffer 1. */
const Turn *link_order(Moats *moats, const Wait *waits, int count);

#endif
