# What `make setup` installs for a user who has conda, mamba or micromamba, and no root.
name: drillmc
channels:
  - conda-forge
  - nodefaults
dependencies:
  # the command
  - c-compiler
  - pkg-config
  - mpich
  - petsc=*=real*
  - slepc=*=real*
  - hdf5=*=mpi_mpich*
  - gsl
  - zlib
  # drillmc-plot and drillmc-convert
  - python
  - numpy
  - h5py
  - matplotlib-base
  - pillow
  - openpyxl
  - xlrd
  - defusedxml
  # the tests
  - cmocka
  - scipy
  - xlwt
  - xarray
  - h5netcdf
  - pytest
  - pytest-xdist
