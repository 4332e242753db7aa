/* Taking up a log where an earlier run, or a power cut, left it. */
#ifndef IV_LOGBOOK_RESUME_H
#define IV_LOGBOOK_RESUME_H

#include "logbook.h"

/* Read the open file for its last header and its highest label, and mend a
 * torn last line. False after a message; the file is then unchanged. */
bool logbook_resume(struct logbook *logbook);

#endif
