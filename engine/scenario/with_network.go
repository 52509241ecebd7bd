package scenario

import "parley/engine/network"

func init() { models = append(models, network.Model()) }
