/* A function's result as one block of bytes, which can outlive the call. */
#ifndef ORIENTEERING_PG_KEPT_PACKED_H
#define ORIENTEERING_PG_KEPT_PACKED_H

#include "pg/call.h"

typedef struct {
    size_t size;
    char *bytes; /* a value, nothing for NULL, or one row after another */
} Packed;

/* Copies what the call returned into the current context. Returns false if that is too large. */
bool packed_from_result(FunctionCallInfo fcinfo, Datum result, Packed *packed);

/* Makes a copy of it the result of this call. */
Datum packed_to_result(FunctionCallInfo fcinfo, const Packed *packed);

#endif
