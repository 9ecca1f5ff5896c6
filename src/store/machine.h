/* What this node and its disks can hold, in bytes. A limit that cannot be found out is infinite. */
#ifndef DMC_STORE_MACHINE_H
#define DMC_STORE_MACHINE_H

/* The node's memory, or less if a control group (a SLURM job, a container) allows less. */
double dmc_machine_memory(void);

/* Free on the disk where the file `path` is or would be. Quotas are not seen. */
double dmc_machine_free_disk(const char *path);

/* Taken by the files in a folder; 0 if there is none. */
double dmc_machine_folder_bytes(const char *folder);

#endif
