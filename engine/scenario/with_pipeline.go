package scenario

import "parley/engine/pipeline"

func init() { models = append(models, pipeline.Model()) }
