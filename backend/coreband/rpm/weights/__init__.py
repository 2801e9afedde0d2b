"""The weight set: its extreme points, in exact arithmetic. Nothing here needs compiling."""
