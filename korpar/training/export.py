"""A trained student as the arrays that `korpar/ranking/neural/inference.py` runs."""

from typing import Any

import torch
from torch import Tensor

from korpar.ranking.modelfile import Model
from korpar.training.material import Material
from korpar.training.network import Student


@torch.no_grad()
def export(student: Student, material: Material, about: dict[str, Any]) -> Model:
    """Weights are stored in 16 bits, and the large content table in 8 with a scale for each row."""
    state = student.state_dict()
    linear = ("input.project", "roles", "bilinear")
    weights = {name: tensor for name, tensor in state.items() if name.rpartition(".")[0] in linear}
    for depth in range(len(student.layers)):
        ih, hh, bias_ih, bias_hh = (
            [_gates(state[f"layers.{depth}.{side}.{part}_l0"]) for side in ("ahead", "back")]
            for part in ("weight_ih", "weight_hh", "bias_ih", "bias_hh")
        )
        weights[f"layers.{depth}.weight"] = torch.cat(ih)
        weights[f"layers.{depth}.bias"] = torch.cat(bias_ih) + torch.cat(bias_hh)
        weights[f"layers.{depth}.recurrent"] = torch.stack(hh).transpose(1, 2)
    for number, treebank in enumerate(material.conventions):
        weights[f"conventions.{number}.input"] = state["convention.weight"][number]
        for part in ("weight", "bias"):
            weights[f"conventions.{number}.{part}"] = state[f"classify.{part}"][
                material.label_masks[treebank]
            ]
    content = state["input.content.weight"]
    weights["input.other"] = state["input.other.weight"]
    weights["input.scale"] = scale = content.abs().amax(1).clamp(min=1e-2) / 127

    arrays = {name: tensor.contiguous().half().numpy() for name, tensor in weights.items()}
    arrays["input.content"] = (content / scale[:, None]).round().to(torch.int8).numpy()
    header = {
        "about": about,
        "layers": len(student.layers),
        "labels": [material.label_names[treebank] for treebank in material.conventions],
        "content": material.vocabulary.content,
        "other": material.vocabulary.other,
    }
    return Model("neural", header, arrays)


def _gates(rows: Tensor) -> Tensor:
    """PyTorch's order of input, forget, cell and output, as the three gates halved and then the cell."""
    entering, forgetting, cell, leaving = rows.chunk(4)
    return torch.cat([entering / 2, forgetting / 2, leaving / 2, cell])
