//! Powers, logarithms and trigonometry, from the first edition of the language.

use std::f64::consts::PI;

use super::Body::Strict;
use super::{Builtin, builtin};

pub(super) const FUNCTIONS: &[Builtin] = &[
    builtin("Acos", &["cosine"], Strict(|args| Ok(args.number(0).acos().into())))
        .help("The angle with this cosine, in radians.")
        .example("Acos(0.5)", "1.0471975512"),
    builtin("Asin", &["sine"], Strict(|args| Ok(args.number(0).asin().into())))
        .help("The angle with this sine, in radians.")
        .example("Asin(0.5)", "0.5235987756"),
    builtin("Atan", &["tangent"], Strict(|args| Ok(args.number(0).atan().into())))
        .help("The angle with this tangent, in radians.")
        .example("Atan(2)", "1.10714871779"),
    builtin("Atan2", &["y", "x"], Strict(|args| Ok(args.number(0).atan2(args.number(1)).into())))
        .help("The angle from the x axis to a point, in radians.")
        .example("Atan2(1, -1)", "2.35619449019"),
    builtin("Cos", &["radians"], Strict(|args| Ok(args.number(0).cos().into())))
        .help("The cosine.")
        .example("Cos(Pi() / 3)", "0.5"),
    builtin("Deg2Rad", &["degrees"], Strict(|args| Ok(args.number(0).to_radians().into())))
        .help("The angle in radians.")
        .example("Deg2Rad(90)", "1.57079632679"),
    builtin("Exp", &["power"], Strict(|args| Ok(args.number(0).exp().into())))
        .help("The number e raised to a power.")
        .example("Exp(2)", "7.38905609893"),
    builtin("Log", &["number"], Strict(|args| Ok(args.number(0).ln().into())))
        .help("The natural logarithm.")
        .example("Log(2)", "0.69314718056"),
    builtin("Pi", &[], Strict(|_| Ok(PI.into()))).help("Half a turn, in radians.").example("2 * Pi()", "6.28318530718"),
    builtin("Pow", &["base", "power"], Strict(|args| Ok(args.number(0).powf(args.number(1)).into())))
        .help("The base raised to a power.")
        .example("Pow(3, 4)", "81"),
    builtin("Rad2Deg", &["radians"], Strict(|args| Ok(args.number(0).to_degrees().into())))
        .help("The angle in degrees.")
        .example("Rad2Deg(Pi() / 4)", "45"),
    builtin("Sin", &["radians"], Strict(|args| Ok(args.number(0).sin().into())))
        .help("The sine.")
        .example("Sin(Pi() / 6)", "0.5"),
    builtin("Sqrt", &["number"], Strict(|args| Ok(args.number(0).sqrt().into())))
        .help("The square root.")
        .example("Sqrt(6.25)", "2.5"),
    builtin("Tan", &["radians"], Strict(|args| Ok(args.number(0).tan().into())))
        .help("The tangent.")
        .example("Tan(Pi() / 3)", "1.73205080757"),
];
