#include "postgres.h"

#include "access/htup_details.h"
#include "executor/executor.h"
#include "miscadmin.h"

#include "pg/kept/packed.h"
#include "pg/results.h"

/* Copies the rows to `target` if there is one, and returns their size. */
static size_t copy_rows(const ReturnSetInfo *set, char *target)
{
    TupleTableSlot *slot = MakeSingleTupleTableSlot(set->setDesc, &TTSOpsMinimalTuple);
    size_t size = 0;
    while (tuplestore_gettupleslot(set->setResult, true, false, slot)) {
        bool is_copy = false;
        MinimalTuple row = ExecFetchSlotMinimalTuple(slot, &is_copy);
        if (target)
            memcpy(target + size, row, row->t_len);
        size += MAXALIGN(row->t_len);
        CHECK_FOR_INTERRUPTS();
    }
    ExecDropSingleTupleTableSlot(slot);
    tuplestore_rescan(set->setResult);
    return size;
}

bool packed_from_result(FunctionCallInfo fcinfo, Datum result, Packed *packed)
{
    const ReturnSetInfo *set =
        fcinfo->flinfo->fn_retset ? (ReturnSetInfo *)fcinfo->resultinfo : NULL;
    /* To read rows back from a temporary file would take the call past its time limit. */
    if (set && !tuplestore_in_memory(set->setResult))
        return false;
    size_t size = set              ? copy_rows(set, NULL)
                  : fcinfo->isnull ? 0
                                   : VARSIZE_ANY(DatumGetPointer(result));
    if (size / 1024 >= (size_t)max_memory_setting)
        return false;

    *packed = (Packed){size, MemoryContextAllocHuge(CurrentMemoryContext, size)};
    if (set)
        copy_rows(set, packed->bytes);
    else if (size > 0)
        memcpy(packed->bytes, DatumGetPointer(result), size);
    return true;
}

Datum packed_to_result(FunctionCallInfo fcinfo, const Packed *packed)
{
    if (!fcinfo->flinfo->fn_retset) {
        fcinfo->isnull = packed->size == 0;
        return PointerGetDatum(memcpy(palloc(packed->size), packed->bytes, packed->size));
    }
    TupleTableSlot *slot = MakeSingleTupleTableSlot(result_begin_rows(fcinfo), &TTSOpsMinimalTuple);
    for (size_t done = 0; done < packed->size;) {
        MinimalTuple row = (MinimalTuple)(packed->bytes + done);
        ExecStoreMinimalTuple(row, slot, false);
        slot_getallattrs(slot);
        result_add_row(fcinfo, slot->tts_values, slot->tts_isnull);
        done += MAXALIGN(row->t_len);
        CHECK_FOR_INTERRUPTS();
    }
    ExecDropSingleTupleTableSlot(slot);
    return (Datum)0;
}
