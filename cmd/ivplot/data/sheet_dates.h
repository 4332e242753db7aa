/* Finding the columns of a sheet that hold dates. */
#ifndef IVPLOT_SHEET_DATES_H
#define IVPLOT_SHEET_DATES_H

#include "sheet.h"

/* Give such cells their seconds as a value, once all rows are there. A date
 * whose day and month neither its column nor --date-order settles gets none. */
void sheet_read_dates(struct sheet *sheet, int date_order_option);

#endif
