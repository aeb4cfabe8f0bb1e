package random

import (
	"flag"
	"slices"
	"strings"
	"testing"

	"github.com/rillc/rillc/ir"
	"github.com/rillc/rillc/ir/builtin"
	compiler "github.com/rillc/rillc/ir/compile"
	"github.com/rillc/rillc/parser"
)

var typedCount = flag.Uint64("typed", 3, "how many programs of each typed family to type-check")

func TestTypedProgramsBecomeGoThatTypeChecks(t *testing.T) {
	for seed := range *typedCount {
		for _, script := range []string{Layouts(*firstSeed + 1000 + seed), Nests(*firstSeed + 1000 + seed), Kernels(*firstSeed + 1000 + seed)} {
			if !mustTypeCheck(t, script) {
				_, diagnostics := diagnose(script, false)
				t.Errorf("this was refused: %s\n%s", diagnostics[len(diagnostics)-1].Compact(), script)
			}
		}
	}
}

func updatesTyped(e *ir.Expr) bool {
	updates := []*ir.Prim{builtin.GoStore, builtin.SliceAppend, builtin.SliceConcat, builtin.SlicePrepend, builtin.SliceSplice}
	return e.Prim != nil && slices.ContainsFunc(updates, func(p *ir.Prim) bool { return p.Go == e.Prim.Go })
}

func storesOwnedPart(e *ir.Expr) bool {
	return e.Type != nil && e.Type.Storage != nil && e.Type.Storage.OwnsParts
}

// typedPrims is the primitives that only the optimiser calls.
var typedPrims = []*ir.Prim{
	builtin.GoIndex, builtin.GoStore, builtin.GoFrom, builtin.GoAppend, builtin.GoMake, builtin.GoField, builtin.GoValues, builtin.GoCompose,
	builtin.HelperBox, builtin.HelperUnbox, builtin.HelperShare, builtin.HelperFind, builtin.HelperEqual,
	builtin.SliceOwn, builtin.SliceAppend, builtin.SliceAppendIn, builtin.SliceConcat, builtin.SliceReserve, builtin.SliceReserveIn,
	builtin.SliceReuse, builtin.SliceReserved, builtin.SliceReservedForRange, builtin.SliceGrow, builtin.SliceTrim, builtin.SliceSame,
	builtin.SliceDetach, builtin.SliceFirst, builtin.SliceBound, builtin.SliceBoundOf, builtin.SliceSplice, builtin.SliceRemove,
	builtin.SliceWhole, builtin.SlicePosition, builtin.SliceItemOrZero, builtin.SliceReverse, builtin.SliceSortByKeys,
	builtin.SliceSortInts, builtin.SliceSortFloats, builtin.SliceHas, builtin.SliceHasFunc, builtin.SlicePrepend, builtin.SliceHasInt,
	builtin.SliceHasFloat, builtin.ListOfLength, builtin.SliceNew, builtin.SliceAppendBriefly, builtin.TableFindWhole, builtin.JoinTwo,
	builtin.SliceIsNearLimit, builtin.Positions, builtin.FloorDivide, builtin.AbsInt,
	builtin.TableNew, builtin.TableLen, builtin.TableOwned, builtin.TableFindText, builtin.TableFindNumber, builtin.TableFindPair,
	builtin.TablePutPair, builtin.KeyText, builtin.KeyMayBeTooLarge, builtin.TablePut, builtin.TableDelete, builtin.TableKeys,
	builtin.TableValues, builtin.TableEndKey,
	builtin.RuneOf, builtin.RuneAt, builtin.CharOf, builtin.InSet, builtin.GoDigit,
}

var (
	rewritingPasses = strings.Fields("reshapes constants tailcalls unroll threading nest hoist ownership positions layout cse runes coalesce intervals handover finite loops")
	// storagePrefixes are the starts of the names of Go types.
	storagePrefixes = strings.Fields("[]int64 []float64 []bool []Value []struct [][] []Table Table[int64 Table[[] Table[struct Table[Table struct{ []struct{at")
)

func TestTypedProgramsReachEveryRewrite(t *testing.T) {
	missing := slices.Concat(rewritingPasses, storagePrefixes)
	for _, prim := range typedPrims {
		missing = append(missing, prim.Go)
	}
	reached := map[string]int{}
	// Kernels come first, since they are small and reach the most.
	for _, script := range []func(uint64) string{Kernels, Nests, Layouts} {
		for seed := uint64(0); seed < 300 && len(missing) > 0; seed++ {
			noteRewrites(t, script(seed), reached)
			missing = slices.DeleteFunc(missing, func(name string) bool { return reached[name] > 0 })
		}
	}
	if len(missing) > 0 {
		t.Errorf("no program reaches %q", missing)
	}
}

// noteRewrites counts the passes that change a script's IR, and the primitives and storages that it ends with.
func noteRewrites(t *testing.T, script string, reached map[string]int) {
	defer reportPanic(t, script)
	tree, diagnostics := parser.Parse("a.rill", []byte(script))
	if len(diagnostics) > 0 {
		return
	}
	var before string
	program, _ := compiler.Script(tree, ir.Config{After: func(pass string, program *ir.Program) {
		// To print takes longer than to compile.
		if !slices.ContainsFunc(rewritingPasses, func(name string) bool { return reached[name] == 0 }) {
			return
		}
		after := ir.Print(program)
		if after != before {
			reached[pass]++
		}
		before = after
	}})
	if program == nil {
		return
	}
	for _, in := range program.Instances {
		in.Body.Walk(func(e *ir.Expr) bool {
			if e.Prim != nil {
				reached[e.Prim.Go]++
			}
			for _, prefix := range storagePrefixes {
				if e.Type != nil && e.Type.Storage != nil && strings.HasPrefix(e.Type.Go, prefix) {
					reached[prefix]++
				}
			}
			return true
		})
	}
}
