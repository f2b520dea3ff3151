"""Asks each adapter in turn. To support another rule set, add a file here."""

load(":any_rule.bzl", "describe_any_rule")
load(":rules_js.bzl", "describe_rules_js")
load(":rules_ts.bzl", "describe_rules_ts")
load(":rules_tscheck.bzl", "describe_rules_tscheck")
load(":tsconfig.bzl", "describe_tsconfig")

visibility("//rules/...")

def describe(target, ctx, settings):
    return (
        describe_rules_tscheck(target, ctx) or
        describe_tsconfig(target, ctx) or
        describe_rules_ts(target, ctx) or
        describe_rules_js(target, ctx) or
        describe_any_rule(target, ctx, is_named = ctx.rule.kind in (settings.kinds or ()))
    )
