/* The steps of a sweep. Each guards itself, and trusts nothing to the host. */
#ifndef IV_DEVICE_STEPS_H
#define IV_DEVICE_STEPS_H

#include "device.h"

struct step_result {
	const char *error; /* its code in the protocol; NULL on success */
	const char *name;  /* of the reading to report, if there is one */
	int32_t millionths;
};

/* Open every switch, and close the bleeder. */
void step_release(struct device *device);

/* `fields` is the rest of the request. After an error the caller releases. */
struct step_result step_select(struct device *device, const char *fields);
struct step_result step_voc(struct device *device, const char *fields);
struct step_result step_probe(struct device *device, const char *fields);
struct step_result step_preload(struct device *device, const char *fields);
struct step_result step_short(struct device *device, const char *fields);
struct step_result step_bank(struct device *device, const char *fields);
struct step_result step_precharge(struct device *device, const char *fields);
struct step_result step_sweep(struct device *device, const char *fields);
struct step_result step_safe(struct device *device, const char *fields);

#endif
