package scenario

import "parley/engine/lotsizing"

func init() { models = append(models, lotsizing.Model()) }
