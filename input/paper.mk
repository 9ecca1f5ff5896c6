# The paper's studies by its own integrator, with an iteration that stops too soon. See
# manual/paper.md; MPIRUN and RESUME are those of studies.mk.

UNCONVERGED = $(foreach key,integrator=implicit step=2.466ms output_step=2.466ms duration=9.99963s \
    iteration_test=displacement iteration_tolerance=$(1),--set time.$(key))

.PHONY: paper-unconverged
paper-unconverged: $(BUILD)/drillmc ## redo the paper with an iteration that stops too soon, in paper_unconverged/
	@mkdir -p paper_unconverged
	for tolerance in 1e-6 2e-6 5e-6 1e-5; do $< solve input/paper.ini $(call UNCONVERGED,$$tolerance) \
	    -o paper_unconverged/nominal_$$tolerance.h5 --force || exit 1; done
	$(MPIRUN) $< run input/paper.ini -n 256 $(call UNCONVERGED,5e-6) \
	    -o paper_unconverged/study.h5 $(RESUME)
	for map in efficiency deterministic; do $(MPIRUN) $< map input/map_$$map.ini \
	    $(call UNCONVERGED,5e-6) -o paper_unconverged/map_$$map.h5 $(RESUME) || exit 1; done
	$(MPIRUN) $< map input/map_robust.ini -n 10 $(call UNCONVERGED,5e-6) \
	    -o paper_unconverged/map_robust.h5 $(RESUME)
	for name in nominal_5e-6 study map_efficiency map_deterministic map_robust; do \
	    postproc/drillmc-plot paper_unconverged/$$name.h5 -o paper_unconverged/$${name}_report || exit 1; done
