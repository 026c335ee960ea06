#include "postgres.h"

#include <math.h>

#include "catalog/pg_type.h"
#include "utils/builtins.h"
#include "utils/lsyscache.h"
#include "utils/numeric.h"
#include "utils/timestamp.h"

#include "pg/input/values.h"

/* Decimals have up to six places. */
#define FINEST_DECIMAL 1000000

bool type_is_number(Oid type)
{
    return type == INT2OID || type == INT4OID || type == INT8OID || type == FLOAT4OID ||
           type == FLOAT8OID || type == NUMERICOID;
}

double interval_seconds(Datum interval)
{
    const Interval *span = DatumGetIntervalP(interval);
#ifdef INTERVAL_NOT_FINITE
    if (INTERVAL_NOT_FINITE(span))
        return INTERVAL_IS_NOEND(span) ? INFINITY : -INFINITY;
#endif
    double days = span->day + (double)span->month * DAYS_PER_MONTH;
    return (days * USECS_PER_DAY + (double)span->time) / USECS_PER_SEC;
}

double value_as_number(Datum value, Oid type)
{
    switch (type) {
    case FLOAT8OID:
        return DatumGetFloat8(value);
    case FLOAT4OID:
        return DatumGetFloat4(value);
    case INT8OID:
        return (double)DatumGetInt64(value);
    case INT4OID:
        return DatumGetInt32(value);
    case INT2OID:
        return DatumGetInt16(value);
    case INTERVALOID:
        return interval_seconds(value);
    default:
        return DatumGetFloat8(DirectFunctionCall1(numeric_float8_no_overflow, value));
    }
}

double value_as_decimal(Datum value, Oid type)
{
    double number = value_as_number(value, type);
    for (int scale = 1; type == FLOAT4OID && scale <= FINEST_DECIMAL; scale *= 10) {
        double decimal = rint(number * scale) / scale;
        if ((float)decimal == (float)number)
            return decimal;
    }
    return number;
}

static bool numeric_is_at_most(Datum a, Datum b)
{
    return DatumGetBool(DirectFunctionCall2(numeric_le, a, b));
}

/* A cast to float8 would merge large ids. NaN fails the range test, as it sorts above all. */
static bool numeric_as_integer(Datum value, int64 *integer)
{
    if (!numeric_is_at_most(NumericGetDatum(int64_to_numeric(PG_INT64_MIN)), value) ||
        !numeric_is_at_most(value, NumericGetDatum(int64_to_numeric(PG_INT64_MAX))))
        return false;
    *integer = DatumGetInt64(DirectFunctionCall1(numeric_int8, value));
    return DatumGetBool(
        DirectFunctionCall2(numeric_eq, value, NumericGetDatum(int64_to_numeric(*integer))));
}

bool value_as_integer(Datum value, Oid type, int64 *integer)
{
    if (type == INT8OID) {
        *integer = DatumGetInt64(value);
        return true;
    }
    if (type == NUMERICOID)
        return numeric_as_integer(value, integer);
    double number = value_as_number(value, type);
    if (number != rint(number) || !FLOAT8_FITS_IN_INT64(number))
        return false;
    *integer = (int64)number;
    return true;
}

char *value_text(Datum value, Oid type)
{
    Oid output = InvalidOid;
    bool varlena = false;
    getTypeOutputInfo(type, &output, &varlena);
    return OidOutputFunctionCall(output, value);
}
