//! `--set`, `--click` and `--fire`, which apply in the order given.

use clap::{Arg, ArgAction, ArgMatches, Args, Command, FromArgMatches};
use xfacalc::{Form, Value};

#[derive(Debug, Clone)]
pub(super) enum Step {
    Set { field: String, value: String },
    Click(String),
    Fire(String),
}

impl Step {
    pub(super) fn assignment(text: &str) -> Result<Step, &'static str> {
        match text.split_once('=') {
            Some((field, value)) if !field.trim().is_empty() => {
                Ok(Step::Set { field: field.trim().to_owned(), value: value.to_owned() })
            }
            _ => Err("write it as FIELD=VALUE, such as `Row[0].Quantity=2`"),
        }
    }

    pub(super) fn apply(&self, form: &mut Form) -> xfacalc::Result<()> {
        match self {
            Step::Set { field, value } if value.is_empty() => form.set(field, Value::Null),
            Step::Set { field, value } => form.set(field, value.as_str()),
            Step::Click(button) => form.click(button),
            Step::Fire(event) => form.fire(event),
        }
    }
}

/// What a person does to the form once it is open.
#[derive(Debug, Clone, Default)]
pub(crate) struct Steps(Vec<Step>);

impl Steps {
    pub(crate) fn is_empty(&self) -> bool {
        self.0.is_empty()
    }

    pub(super) fn iter(&self) -> impl Iterator<Item = &Step> {
        self.0.iter()
    }

    pub(crate) fn apply(&self, form: &mut Form) -> xfacalc::Result<()> {
        self.0.iter().try_for_each(|step| step.apply(form))
    }
}

// Written by hand, since a derived parser loses the order among different flags.
impl Args for Steps {
    fn augment_args(command: Command) -> Command {
        let flag = |name: &'static str, value: &'static str, help: &'static str| {
            Arg::new(name).long(name).value_name(value).action(ArgAction::Append).help(help).help_heading("Inputs")
        };
        let named = |step: fn(String) -> Step| move |name: &str| Ok::<_, String>(step(name.to_owned()));
        command.args([
            flag("set", "FIELD=VALUE", "Enter one value as a person would; an empty VALUE clears the field")
                .value_parser(Step::assignment),
            flag("click", "BUTTON", "Press a button, shown or not").value_parser(named(Step::Click)),
            flag("fire", "EVENT", "Fire a form-wide event, such as preSubmit. These three repeat, and apply in order")
                .value_parser(named(Step::Fire)),
        ])
    }

    fn augment_args_for_update(command: Command) -> Command {
        Steps::augment_args(command)
    }
}

impl FromArgMatches for Steps {
    fn from_arg_matches(matches: &ArgMatches) -> Result<Steps, clap::Error> {
        let placed = |flag| Some(matches.indices_of(flag)?.zip(matches.get_many::<Step>(flag)?));
        let mut steps: Vec<_> = ["set", "click", "fire"].into_iter().filter_map(placed).flatten().collect();
        steps.sort_by_key(|(place, _)| *place);
        Ok(Steps(steps.into_iter().map(|(_, step)| step.clone()).collect()))
    }

    fn update_from_arg_matches(&mut self, matches: &ArgMatches) -> Result<(), clap::Error> {
        *self = Steps::from_arg_matches(matches)?;
        Ok(())
    }
}
