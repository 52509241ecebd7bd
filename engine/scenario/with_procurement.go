package scenario

import "parley/engine/procurement"

func init() { models = append(models, procurement.Model()) }
