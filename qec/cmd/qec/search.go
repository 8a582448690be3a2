package main

import "context"

var searchVerb = verb{
	name:     "search",
	operand:  studyOperand,
	optional: []option{formatOption, plotOption, saveOption},
	summary:  "rank the eigenspaces of a study's code, best first",
	details: "The best is the PROSE; how to encode in it, and what that gains, goes to standard error.\n" +
		`The study has no sweep. For the best at each point of one, use qec run with "eigenspace": "prose".`,
	example: "qec search study.json > ranking.csv",
	action:  search,
}

func search(ctx context.Context, c *command) error {
	model, err := c.readModel(`a ranking is for one model; remove the sweep, or use qec run with ` +
		`"eigenspace": "prose" for the best eigenspace at each point`)
	if err != nil {
		return err
	}
	ranking, err := model.Search(ctx)
	if err != nil {
		return onDisk(err)
	}
	c.advise(ranking)
	return c.present(ranking, ranking.Warnings)
}
