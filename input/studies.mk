# Runs the cases of this folder. Each command resumes, so running it again loses and repeats nothing.

CASE ?= input/paper.ini
# One rank on each core. Open MPI does that by itself; MPICH would start one rank.
MPIRUN ?= mpirun $(if $(findstring HYDRA,$(shell PATH=$(call quote,$(PATH)) mpirun --version 2>&1)), \
    -n $(or $(RANKS),$$(nproc)),$(if $(RANKS),--oversubscribe -n $(RANKS)))
RESUME = $(if $(filter --force,$(FLAGS)),,--resume) $(FLAGS)

# $(call path_in,VARIABLE) sets the shell's `path`. A name is taken letter for letter, by make too,
# but for a leading ~/. FLAGS, in contrast, are words for the shell.
unexport CASE RESULTS FORMULATION
path_in = path=$(call quote,$(value $(1))); \
    case $$path in '~/'*) path=$$HOME/$${path\#??};; -*) path=./$$path;; esac

.PHONY: run paper
run: $(BUILD)/drillmc ## run CASE (the paper's study) on all cores, and write its report
	@$(call path_in,CASE); case=$$path; name=$${case##*/}; \
	    $(call path_in,RESULTS); results=$${path:-$${name%.*}.h5}; \
	    case $$results in -*) results=./$$results;; esac; set -ex; \
	    $(MPIRUN) $< run "$$case" -o "$$results" $(RESUME); \
	    postproc/drillmc-plot "$$results"

FORMULATION ?= published
PAPER = paper_$(call quote,$(value FORMULATION))
AS_PAPER = --set model.formulation=$(call quote,$(value FORMULATION))

paper: $(BUILD)/drillmc ## redo each of the paper's studies, with a report, in paper_FORMULATION/
	@mkdir -p $(PAPER)
	for length in 50 100 150; do $< modes input/paper.ini --up-to rod --set string.length=$$length \
	    $(AS_PAPER) -o $(PAPER)/modes_$$length.h5 --force || exit 1; done
	$< solve input/paper.ini $(AS_PAPER) -o $(PAPER)/nominal.h5 --force
	$< solve input/paper_implicit.ini $(AS_PAPER) -o $(PAPER)/implicit.h5 --force
	$(MPIRUN) $< run input/paper.ini $(AS_PAPER) -o $(PAPER)/study.h5 $(RESUME)
	for map in efficiency deterministic robust; do $(MPIRUN) $< map input/map_$$map.ini \
	    $(AS_PAPER) -o $(PAPER)/map_$$map.h5 $(RESUME) || exit 1; done
	postproc/drillmc-plot $(foreach length,50 100 150,$(PAPER)/modes_$(length).h5) -o $(PAPER)/modes_report
	for name in nominal implicit study map_efficiency map_deterministic map_robust; do \
	    postproc/drillmc-plot $(PAPER)/$$name.h5 -o $(PAPER)/$${name}_report || exit 1; done
