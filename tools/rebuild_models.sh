#!/usr/bin/env bash
# Rebuild the shipped models. DATA holds treebanks/ and wikipedia/; a rerun skips what WORK already has.
set -euo pipefail
data=${1:?usage: rebuild_models.sh DATA [WORK]}
root=$(dirname "$0")/..
export OMP_NUM_THREADS=1
for scorer in neural park; do
    korpar train "$data"/treebanks/{klue-train.tsv,kaist2018-train.conllu.xz,ud-gsd-train.conllu.xz} \
        --corpus "$data/wikipedia" --scorer $scorer --work-dir "${2:-$root/build}" \
        --output "$root/korpar/models/$scorer.korpar"
done
