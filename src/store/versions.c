/* The versions of the libraries that this build was made with. */
#include "store/handle.h"

#include <gsl/gsl_version.h>
#include <petscversion.h>
#include <slepcversion.h>
#include <string.h>

static void set_version(dmc_store *store, const char *name, int major, int minor, int patch)
{
    char text[48];
    snprintf(text, sizeof text, "%d.%d.%d", major, minor, patch);
    dmc_store_set_text(store, "/", name, text);
}

void dmc_store_set_versions(dmc_store *store)
{
    set_version(store, "petsc_version", PETSC_VERSION_MAJOR, PETSC_VERSION_MINOR,
                PETSC_VERSION_SUBMINOR);
    set_version(store, "slepc_version", SLEPC_VERSION_MAJOR, SLEPC_VERSION_MINOR,
                SLEPC_VERSION_SUBMINOR);
    set_version(store, "hdf5_version", H5_VERS_MAJOR, H5_VERS_MINOR, H5_VERS_RELEASE);
    dmc_store_set_text(store, "/", "gsl_version", gsl_version);

    char mpi[MPI_MAX_LIBRARY_VERSION_STRING];
    int length;
    MPI_Get_library_version(mpi, &length);
    mpi[strcspn(mpi, ",\n")] = '\0';
    dmc_store_set_text(store, "/", "mpi_version", mpi);
}
