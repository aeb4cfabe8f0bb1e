// Package binaries tests the main packages that release 0.2 generated. Each folder of testdata has
// scripts, and the Go of one of these commands, which is never generated again:
//
//	plain    rillc build --allow stdio --host lib=../../../host --timeout 2m --max-iterations 500
//	         --max-depth 100 --max-size 1048576 count.rill endless.rill
//	updates  rillc build ../../../generated/updates.rill --max-iterations 1048576
//	served   rillc build --serve --journal served.rill
//	durable  rillc build --durable --no-opt --host lib=../../../host shout.rill
//	project  rillc build --serve --durable
//	runs     rillc runs, which builds a helper
//	tests    rillc test --cover, then gofmt, and "." in place of the absolute path of the folder
//	vendors  rillc build --journal
//
// The last is only type-checked, by package promises, as linking the vendors' SDKs is slow.
package binaries
