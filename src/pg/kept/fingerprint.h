/* A hash of a call: its function, its arguments, its statement, its user and its settings. */
#ifndef ORIENTEERING_PG_KEPT_FINGERPRINT_H
#define ORIENTEERING_PG_KEPT_FINGERPRINT_H

#include "pg/call.h"

/* It holds two unrelated hashes. It has no padding, and so can be compared as bytes. */
typedef struct {
    uint64 hash;
    uint32 checksum;
    Oid function;
} Fingerprint;

/* The call must come from a FuncExpr. This function owns its fn_extra. */
Fingerprint fingerprint_of_call(FunctionCallInfo fcinfo);

#endif
